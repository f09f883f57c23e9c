// Works out when each page is next used, by reading a trace's chunks from last to first.
#pragma once

#include <vector>

#include "sim/pager/reference.h"

namespace pagegrind {

class BackwardScan {
 public:
  static constexpr std::size_t kSlotsOfPage = 2;

  BackwardScan(Pages footprint, Foresight wanted)
      : next_(kSlotsOfPage * footprint.count, kNever), wanted_(wanted) {}

  // Fills the chunk's next_use, and its next_alike if that is wanted.
  void annotate(Chunk& chunk);

  // A page's next read and next write have a slot each, unless nobody needs to tell them apart.
  std::size_t slot_of(PageId page, bool is_write) const {
    return kSlotsOfPage * index_of(page) + (is_write && wanted_ == Foresight::kNextAlike ? 1 : 0);
  }
  // The first use from where the scan stands.
  Tick& next(std::size_t slot) { return next_[slot]; }

 private:
  std::vector<Tick> next_;
  Foresight wanted_;
};

}  // namespace pagegrind
