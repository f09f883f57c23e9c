#include "vgtool/sites/site_tree.h"

namespace pagegrind::tool {

SiteId SiteTree::add(const Node& node) {
  if (is_full() && node.caller != kNoSite) return find({kNoSite, node.code});
  if (node.target != 0) {
    for (SiteId outer = node.caller; outer != kNoSite; outer = nodes_[index_of(outer)].caller) {
      const Node& call = nodes_[index_of(outer)];
      if (call.code == node.code && call.target == node.target) return ids_[node] = outer;
    }
  }
  nodes_.push_back(node);
  return ids_[node] = static_cast<SiteId>(nodes_.size() - 1);
}

}  // namespace pagegrind::tool
