#include "sim/linux/swap.h"

namespace pagegrind::mm {

void read_from_swap(Cgroup& cgroup, PageId wanted, std::span<const PageId> neighbours,
                    Arrival arrival) {
  Pages count;
  const auto read = [&](PageId page) {
    Folio& folio = cgroup.folios[page];
    folio.in_swap_cache = folio.being_read = true;
    folio.read_ahead = page != wanted;
    cgroup.admit(page, {arrival.in_fault, true, page == wanted ? arrival.stored : Eighths{}});
    ++count.count;
  };
  const auto is_absent = [&](PageId page) {
    return cgroup.folios[page].place == Folio::Place::kEvicted;
  };
  for (const PageId page : neighbours) {
    if (is_absent(page) && cgroup.try_to_make_room()) read(page);
  }
  for (const PageId page : neighbours) cgroup.folios[page].being_read = false;
  if (wanted != kNoPage) {
    if (is_absent(wanted)) read(wanted);
    cgroup.folios[wanted].being_read = false;
    ++cgroup.ledger.counters.swap_requests;
    cgroup.timeline.wait_for_read(cgroup.device.swapped, count);
  }
  cgroup.ledger.counters.swap_ins += count.count;
}

}  // namespace pagegrind::mm
