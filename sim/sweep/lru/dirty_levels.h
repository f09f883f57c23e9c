// One page's dirty sub-pages, at every size of memory at once. A sub-page has a level: it is dirty
// in that many frames or more, since any smaller memory has evicted the page since the write.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "sim/pager/reference.h"

namespace pagegrind {

class DirtyLevels {
 public:
  // The page has sunk to `depth`, so every smaller memory has evicted it. Calls
  // written(level, subpages) for each group that this cleans from `level` up, the lowest first.
  template <class Written>
  void sink(Frames depth, Written written) {
    Group merged{.level = depth};
    for (; !groups_.empty() && groups_.back().level < depth; groups_.pop_back()) {
      written(groups_.back().level, groups_.back().subpages);
      merged.since = groups_.back().since;
      merged.subpages += groups_.back().subpages;
    }
    if (merged.subpages > 0) groups_.push_back(merged);
  }

  void write(Reference reference) {
    if (groups_.empty() || groups_.back().level > Frames{1}) {
      groups_.push_back({.since = ++epoch_, .level = Frames{1}});
    }
    if (written_in_.size() < reference.dirty_end) written_in_.resize(reference.dirty_end);
    for (std::size_t subpage = reference.dirty_begin; subpage < reference.dirty_end; ++subpage) {
      const Epoch before = std::exchange(written_in_[subpage], epoch_);
      ++groups_.back().subpages;
      if (before == 0) continue;
      const auto group = std::ranges::upper_bound(groups_, before, {}, &Group::since) - 1;
      if (--group->subpages == 0) groups_.erase(group);
    }
  }

 private:
  using Epoch = std::uint64_t;

  // The sub-pages last written from `since` until the next group's.
  struct Group {
    Epoch since = 0;
    Frames level;
    std::uint64_t subpages = 0;
  };

  std::vector<Group> groups_;      // oldest first, and so by falling level
  std::vector<Epoch> written_in_;  // by sub-page; 0 if never
  Epoch epoch_ = 0;
};

}  // namespace pagegrind
