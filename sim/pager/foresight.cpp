#include "sim/pager/foresight.h"

#include <algorithm>

namespace pagegrind {

void BackwardScan::annotate(Chunk& chunk) {
  const bool wants_alike = wanted_ == Foresight::kNextAlike;
  std::size_t position = chunk.references.size();
  chunk.next_use.resize(position);
  chunk.next_alike.resize(wants_alike ? position : 0);

  const auto scan_back_to = [&](std::size_t stop) {
    while (position > stop) {
      const Reference reference = chunk.references[--position];
      Tick& alike = next(slot_of(reference.page, reference.is_write()));
      chunk.next_use[position] =
          std::min(next(slot_of(reference.page, false)), next(slot_of(reference.page, true)));
      if (wants_alike) chunk.next_alike[position] = alike;
      alike = chunk.start + position;
    }
  };
  std::for_each(chunk.unmaps.rbegin(), chunk.unmaps.rend(), [&](const Unmap& unmap) {
    scan_back_to(unmap.position);
    next(slot_of(unmap.page, false)) = next(slot_of(unmap.page, true)) = kNever;
  });
  scan_back_to(0);
}

}  // namespace pagegrind
