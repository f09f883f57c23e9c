// Numbers the call stacks of one process image, as they come to be needed.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <span>
#include <vector>

#include "sim/base/access.h"
#include "vgtool/sites/code.h"

namespace pagegrind::tool {

class SiteTree {
 public:
  struct Node {
    SiteId caller = kNoSite;
    Code code{};
    Address target = 0;  // of a call

    bool operator==(const Node&) const = default;
    template <class State>
    friend State AbslHashValue(State state, const Node& node) {  // NOLINT(*-identifier-naming)
      return State::combine(std::move(state), node.caller, node.code, node.target);
    }
  };

  // Beyond this many nodes a new instruction gets no callers, so that the code's size bounds the
  // rest.
  static constexpr std::size_t kFull = 1U << 22;

  SiteId instruction(SiteId caller, Code code) { return find({caller, code}); }
  // A call that is already on the caller's stack gives that earlier site, which folds recursion.
  SiteId call(SiteId caller, Code code, Address target) { return find({caller, code, target}); }

  // By SiteId. A caller comes before its callees.
  std::span<const Node> nodes() const { return nodes_; }
  bool is_full() const { return ids_.size() >= kFull; }

 private:
  SiteId find(const Node& node) {
    const auto known = ids_.find(node);
    return known != ids_.end() ? known->second : add(node);
  }
  SiteId add(const Node& node);

  std::vector<Node> nodes_{Node{}};
  absl::flat_hash_map<Node, SiteId> ids_;
};

}  // namespace pagegrind::tool
