#include "sim/why/show/flame.h"

#include <absl/container/flat_hash_map.h>

#include <algorithm>
#include <numeric>

#include "sim/why/show/numbering.h"

namespace pagegrind::why {

Flame flame_of(const StackProfile& profile) {
  Numbering<std::string> names;
  std::vector<FlameNode> nodes{{0, names.of("all")}};
  std::vector<std::uint32_t> name_of_frame;
  name_of_frame.reserve(profile.frames.size());
  for (const CodeLocation& frame : profile.frames)
    name_of_frame.push_back(names.of(frame.function));

  absl::flat_hash_map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> children;
  for (const auto& [stack, tally] : profile.stacks) {
    std::uint32_t node = 0;
    nodes[node].tally += tally;
    for (const std::uint32_t frame : stack) {
      const auto [child, is_new] = children.try_emplace(std::pair(node, name_of_frame[frame]),
                                                        static_cast<std::uint32_t>(nodes.size()));
      if (is_new) nodes.push_back({node, name_of_frame[frame]});
      node = child->second;
      nodes[node].tally += tally;
    }
  }
  return {names.things(), std::move(nodes)};
}

Flame pruned(const Flame& whole, std::size_t most_nodes) {
  std::vector<double> shares(whole.nodes.size());
  for (const Measure& measure : kMeasures) {
    const auto total =
        static_cast<double>(std::max<std::uint64_t>(1, measure.of(whole.nodes[0].tally)));
    for (std::size_t i = 0; i < shares.size(); ++i) {
      shares[i] =
          std::max(shares[i], static_cast<double>(measure.of(whole.nodes[i].tally)) / total);
    }
  }
  // No node has a larger share than its parent, so a stable sort keeps the parents first.
  std::vector<std::uint32_t> order(shares.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](std::uint32_t node) { return shares[node]; });
  order.resize(std::min(order.size(), most_nodes));

  Numbering<std::string> names;
  std::vector<FlameNode> nodes;
  std::vector<std::uint32_t> new_place(shares.size());
  for (const std::uint32_t place : order) {
    const FlameNode& node = whole.nodes[place];
    new_place[place] = static_cast<std::uint32_t>(nodes.size());
    nodes.push_back({new_place[node.parent], names.of(whole.names[node.name]), node.tally});
  }
  return {names.things(), std::move(nodes)};
}

}  // namespace pagegrind::why
