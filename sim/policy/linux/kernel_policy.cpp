#include "sim/policy/linux/kernel_policy.h"

#include "sim/linux/fitted.h"

namespace pagegrind::mm {

KernelPolicy::Uses KernelPolicy::take_uses(PageId page) {
  cgroup_.timeline.delay(kReclaimNsPerPage);
  Uses uses;
  cgroup_.tables.for_each_mapper(folio(page), [&](PteId id) {
    Pte& pte = cgroup_.tables[id];
    if (!pte.take(Pte::kAccessed)) return;
    ++uses.entries;
    uses.as_code |= pte.has(Pte::kExecutable) && type_of(page) == kFile;
    on_accessed(id);
  });
  return uses;
}

KernelPolicy::Fate KernelPolicy::try_to_free(PageId page, Tally& tally) {
  Folio& picked = folio(page);
  if (picked.being_read) return Fate::kKept;
  if (picked.under_writeback) {
    picked.wanted_back = true;
    return Fate::kActivated;
  }
  const bool awaits_flusher = picked.dirty != 0 && !picked.is_swap_backed();
  tally.unqueued_dirty += awaits_flusher ? 1 : 0;

  // One use may be the fault that mapped the page, so it earns only another trip round the list.
  const Uses uses = take_uses(page);
  const bool was_referenced = picked.referenced;
  picked.referenced = uses.entries > 0;
  if (uses.entries > 0) {
    return was_referenced || uses.entries > 1 || uses.as_code ? Fate::kActivated : Fate::kKept;
  }

  cgroup_.unmap(page);
  if (picked.dirty != 0) {
    picked.wanted_back = true;
    if (awaits_flusher) return Fate::kActivated;
    cgroup_.start_write(page);
    ++tally.written;
    return Fate::kKept;
  }
  on_eviction(page);
  cgroup_.evict(page);
  ++tally.freed;
  return Fate::kFreed;
}

}  // namespace pagegrind::mm
