// Call stacks merged into the tree that a flame graph draws.
#pragma once

#include <string>
#include <vector>

#include "sim/why/stack_profile.h"

namespace pagegrind::why {

struct FlameNode {
  std::uint32_t parent = 0;  // it comes earlier; the root is its own
  std::uint32_t name = 0;
  Tally tally;  // with all that it calls
};

struct Flame {
  std::vector<std::string> names;
  std::vector<FlameNode> nodes;
};

// A node for each function and the functions that led to it.
Flame flame_of(const StackProfile& profile);
// The nodes with the largest share of any measure. The others stay counted in their callers.
Flame pruned(const Flame& whole, std::size_t most_nodes);

}  // namespace pagegrind::why
