#include "sim/linux/advice.h"

#include <algorithm>

#include "sim/linux/swap.h"
#include "sim/pager/pager.h"

namespace pagegrind::mm {

MappedRange::MappedRange(Cgroup& cgroup, VirtualMemory& memory, const Mapping& mapping,
                         Address start, Address end)
    : cgroup_(cgroup),
      memory_(memory),
      mapping_(mapping),
      start_(std::max(start, mapping.start)),
      end_(std::min(end, mapping.end)) {}

template <class Visit>
void MappedRange::for_each_page(Visit visit) {
  memory_.for_each_entry(start_, end_, [&](Address /*address*/, PteId id) {
    if (cgroup_.tables[id].maps_a_page()) visit(id, cgroup_.tables[id].page);
  });
}

void MappedRange::zap() {
  const bool tells_of_use = mapping_.file != kNoFile && mapping_.pattern == Advice::kNormal;
  memory_.for_each_entry(start_, end_, [&](Address /*address*/, PteId id) {
    const Pte& pte = cgroup_.tables[id];
    if (tells_of_use && pte.maps_a_page() && pte.has(Pte::kAccessed)) {
      const Folio& folio = cgroup_.folios[pte.page];
      if (folio.file != kNoFile && folio.is_reclaimers())
        cgroup_.reclaimer().mark_accessed(pte.page);
    }
    cgroup_.clear(id);
  });
}

void MappedRange::follow(Advice advice, PageCache& page_cache, Faults& faults) {
  switch (advice) {
    case Advice::kDontNeed:
      return zap();
    case Advice::kWillNeed:
      swap_in();
      [[fallthrough]];
    case Advice::kPunchHole:
      return advise_file(advice, page_cache);
    case Advice::kSync:
      if (mapping_.file != kNoFile) page_cache.sync(mapping_.file);
      return;
    case Advice::kFree:
      return free_lazily();
    case Advice::kCold:
    case Advice::kPageOut:
      return let_go(advice == Advice::kPageOut);
    case Advice::kPopulateRead:
    case Advice::kPopulateWrite:
      return populate(advice == Advice::kPopulateWrite, faults);
    case Advice::kLock:
      // The trace maps a stack as far as it may grow, and the kernel locks only what is there.
      if (!mapping_.has(MapFlags::kStack)) {
        populate(mapping_.has(MapFlags::kWrite) && !mapping_.has(MapFlags::kShared), faults);
      }
      [[fallthrough]];
    case Advice::kUnlock:
      return for_each_page([&](PteId /*id*/, PageId page) {
        cgroup_.set_unevictable(page, advice == Advice::kLock);
      });
    default:
      return;
  }
}

void MappedRange::advise_file(Advice advice, PageCache& page_cache) {
  const auto opened = memory_.mapped_files.find(mapping_.file);
  if (opened == memory_.mapped_files.end() || opened->second->file.is_device()) return;
  page_cache.advise(*opened->second, advice, mapping_.offset_of(start_), length());
}

void MappedRange::populate(bool for_writing, Faults& faults) {
  if (!mapping_.has(MapFlags::kProtection)) return;
  Bytes wanted = length();
  if (const auto opened = memory_.mapped_files.find(mapping_.file);
      opened != memory_.mapped_files.end()) {
    const Bytes size = opened->second->file.size;
    wanted = std::min(wanted, size - std::min(size, mapping_.offset_of(start_)));
  }
  wanted = std::min(wanted, kPageSize * kMaxFootprint.count);
  for (Bytes done; done < wanted && !cgroup_.ledger.is_killed(); done += kPageSize) {
    faults.serve(memory_, start_ + done.count, for_writing ? kWholePage : 0);
  }
}

void MappedRange::swap_in() {
  memory_.for_each_entry(start_, end_, [&](Address /*address*/, PteId id) {
    const PageId page = cgroup_.tables[id].page;
    if (page != kNoPage) read_from_swap(cgroup_, kNoPage, {&page, 1}, {});
  });
}

void MappedRange::free_lazily() {
  if (mapping_.file != kNoFile) return;
  memory_.for_each_entry(start_, end_, [&](Address /*address*/, PteId id) {
    Pte& pte = cgroup_.tables[id];
    if (!pte.has(Pte::kPresent)) return cgroup_.clear(id);
    if (pte.page == kNoPage || cgroup_.folios[pte.page].owners > 1) return;
    pte.clear(Pte::kAccessed | Pte::kDirty);
    pte.stored = 0;
    cgroup_.folios[pte.page].in_swap_cache = false;
    cgroup_.set_lazily_freed(pte.page, true);
  });
}

void MappedRange::let_go(bool at_once) {
  for_each_page([&](PteId id, PageId page) {
    Folio& folio = cgroup_.folios[page];
    const bool is_ours_alone = folio.first_pte == id && cgroup_.tables[id].next == kNoPte;
    if (!is_ours_alone || !folio.is_reclaimers()) return;
    cgroup_.tables[id].clear(Pte::kAccessed);
    folio.referenced = false;
    const bool can_leave = folio.is_swap_backed() ? cgroup_.model.has_swap : folio.dirty == 0;
    if (!at_once || !can_leave) return cgroup_.reclaimer().deactivate(page);
    cgroup_.reclaimer().remove(page);
    cgroup_.evict_at_once(page);
  });
}

}  // namespace pagegrind::mm
