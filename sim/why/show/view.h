// What is to be shown: an explanation, perhaps beside that of an older trace.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/why/entries.h"

namespace pagegrind::why {

struct View {
  const Explanation& now;
  const Explanation* old = nullptr;
  std::optional<Grouping> asked;     // by --by
  std::vector<std::string> command;  // that made it

  bool has_sites() const { return now.has_sites() && (old == nullptr || old->has_sites()); }
  // For an output that holds only one.
  Grouping grouping() const {
    return asked.value_or(has_sites() ? Grouping::kFunction : Grouping::kMapping);
  }
  std::vector<Entry> table(Grouping by) const {
    return old == nullptr ? entries(now, by) : compared(entries(now, by), entries(*old, by));
  }
};

}  // namespace pagegrind::why
