// A queue of pages in one array. It is quicker than a PageList, whose links lie all over memory,
// but can be walked only by taking its front. Every operation takes amortised constant time.
#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include "sim/engine/page_map.h"

namespace pagegrind {

class PageQueue {
 public:
  explicit PageQueue(PageMaps& maps) : stale_entries_of_(maps) {}

  void push_back(PageId page) {
    if (end_ - front_ == ring_.size()) [[unlikely]] {
      make_room();
    }
    entry(end_++) = page;
  }

  PageId pop_front() {
    while (drop_if_stale(entry(front_))) ++front_;
    return entry(front_++);
  }

  // The page must be in the queue. Its entry stays behind, and is skipped when its turn comes.
  void remove(PageId page) {
    ++stale_entries_of_[page];
    ++stale_entries_;
  }

 private:
  PageId& entry(std::uint64_t place) { return ring_[place & (ring_.size() - 1)]; }

  // A page that has come back has its stale entries ahead of its live one.
  bool drop_if_stale(PageId page) {
    if (stale_entries_ == 0 || stale_entries_of_[page] == 0) return false;
    --stale_entries_of_[page];
    --stale_entries_;
    return true;
  }

  [[gnu::noinline]] void make_room() {
    const std::uint64_t live = end_ - front_ - stale_entries_;
    std::vector<PageId> ring(std::bit_ceil(live + live / 4 + 4));
    for (auto next = ring.begin(); front_ < end_; ++front_) {
      if (!drop_if_stale(entry(front_))) *next++ = entry(front_);
    }
    ring_.swap(ring);
    front_ = 0;
    end_ = live;
  }

  std::vector<PageId> ring_;  // its size is a power of two
  std::uint64_t front_ = 0;
  std::uint64_t end_ = 0;
  std::uint64_t stale_entries_ = 0;
  PageMap<std::uint32_t> stale_entries_of_;
};

}  // namespace pagegrind
