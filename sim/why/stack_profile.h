// An explanation as weighted call stacks, which is what flame graphs and other viewers take.
#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "sim/why/explanation.h"
#include "sim/why/grouping.h"

namespace pagegrind::why {

struct StackProfile {
  // Indexes into `frames`, the outermost first. None is empty.
  using Stack = std::vector<std::uint32_t>;

  std::vector<CodeLocation> frames;  // each has a function's name
  std::map<Stack, Tally> stacks;
  std::span<const Measure> measures;
};

// By allocation, the stacks that allocated the data. By process, each process, and by mapping, its
// mappings within it. Otherwise, the stacks that made the accesses.
StackProfile stack_profile(const Explanation& explanation, Grouping by);

}  // namespace pagegrind::why
