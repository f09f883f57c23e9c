// The readings that are offered for a trace that is refused. Each has been tried with its own
// flags.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "sim/trace/text/weigh.h"

namespace pagegrind {

struct OfferedReading {
  std::string meaning;
  std::string flags;
  ReadingCounts counts;
  bool is_plausible = true;
  bool has_bad_lines = false;

  // One line, which ends in the flags.
  std::string text() const;
};

// Nothing if the format leaves many lines unread.
std::optional<OfferedReading> reading_of(const Candidate& candidate,
                                         std::span<const SampleLine> lines);

// Those of guesses.h that work, the weightiest first. The lines have already been rewritten as the
// settings say, which are added to each reading's --columns.
std::vector<OfferedReading> table_readings(std::span<const SampleLine> lines, bool is_whole_file,
                                           unsigned radix, const std::string& settings = {});

}  // namespace pagegrind
