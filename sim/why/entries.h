// An explanation as a table.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "sim/why/explanation.h"
#include "sim/why/row_names.h"

namespace pagegrind::why {

struct Entry {
  RowName name;
  Tally tally;
  std::string hot_line;  // the line of the user's own code that has the largest part of the tally
  DataUse use;           // by allocation only
  Tally old;             // in a comparison
};

// Throws a UsageError if the grouping needs call sites and the trace has none.
void require_sites(const std::string& trace, const TraceHeader& header, Grouping by);

// The costliest first. Each column adds up to that of the explanation's row.
std::vector<Entry> entries(const Explanation& explanation, Grouping by);

// The rows of both, with the largest change first.
std::vector<Entry> compared(std::vector<Entry> now, std::vector<Entry> old);

// Negative if it has become better.
inline std::int64_t change_of(const Entry& entry) {
  return static_cast<std::int64_t>(entry.tally.transfers() - entry.old.transfers());
}

// The first `count`, and one entry for all the rest.
std::vector<Entry> with_rest_summed(std::span<const Entry> all, std::size_t count);

}  // namespace pagegrind::why
