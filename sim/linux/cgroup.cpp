#include "sim/linux/cgroup.h"

#include "sim/pager/pager.h"

namespace pagegrind::mm {
namespace {

constexpr int kReclaimRetries = 16;

}  // namespace

Cgroup::Cgroup(const Setup& setup, const ReclaimerMaker& make_reclaimer)
    : model(setup.settings.model),
      device(setup.settings.device),
      limit(setup.frames.count),
      ledger(setup.settings),
      timeline(model.instruction_ns) {
  reclaimer_ = make_reclaimer(*this);
}

bool Cgroup::try_to_make_room() {
  if (charged() >= limit && !ledger.is_killed()) reclaimer_->reclaim();
  return charged() < limit && !ledger.is_killed();
}

void Cgroup::charge_page() {
  if (folios.extent() > kMaxFootprint) ledger.kill();
  for (int retries = kReclaimRetries; !try_to_make_room() && !ledger.is_killed(); --retries) {
    if (retries == 0) ledger.kill();
    // The kernel would spin and be throttled until these are done.
    if (retries <= kReclaimRetries / 2) {
      flush_all();
      timeline.wait_for_writes();
    }
  }
  // The kernel charges a batch at a time where that fits, and memory.peak includes the whole batch.
  if (stock_ == Pages{} && charged() + kChargeBatch <= limit) stock_ = kChargeBatch;
  if (stock_ != Pages{}) --stock_.count;
}

void Cgroup::note_peak() {
  if (ledger.is_killed()) return;
  ledger.counters.peak = std::max(ledger.counters.peak, charged() + stock_);
  if (charged() > at_peak_.total()) at_peak_ = usage_;
}

Usage Cgroup::usage_at_peak() const {
  Usage usage = at_peak_;
  usage.page_tables += ledger.totals().peak - usage.total();
  return usage;
}

Pages& Cgroup::account_of(const Folio& folio) {
  if (folio.charged_elsewhere) return uncharged_;
  if (folio.kind == Folio::Kind::kAnonymous) return usage_.anonymous;
  if (folio.kind == Folio::Kind::kSharedMemory) return usage_.shared;
  return folio.is_mapped() ? usage_.mapped_files : usage_.page_cache;
}

void Cgroup::admit(PageId page, Arrival arrival) {
  if (!folios[page].charged_elsewhere) charge_page();
  Folio& folio = folios[page];
  folio.place = Folio::Place::kMemory;
  ++account_of(folio).count;
  if (folio.is_reclaimers()) reclaimer_->add(page, arrival);
  note_peak();
}

void Cgroup::charge_kernel(Pages pages) {
  for (std::uint64_t i = 0; i < pages.count; ++i) {
    charge_page();
    ++usage_.page_tables.count;
  }
  note_peak();
}

void Cgroup::uncharge_kernel(Pages pages) { usage_.page_tables.count -= pages.count; }

PteId Cgroup::entry_for(AddressSpace& space, Address address) {
  if (const PageTable* table = space.table_at(address)) return table->id_of(address);
  charge_kernel(Pages{1});
  return tables.create(space, address).id_of(address);
}

void Cgroup::map(PteId id, PageId page, std::uint8_t flags) {
  Pte& pte = tables[id];
  Folio& folio = folios[page];
  if (pte.page != page && folio.kind == Folio::Kind::kAnonymous) ++folio.owners;
  pte.page = page;
  pte.set(flags | Pte::kPresent);
  --account_of(folio).count;
  tables.link(id, folio);
  ++account_of(folio).count;
}

void Cgroup::detach(PteId id) {
  Pte& pte = tables[id];
  Folio& folio = folios[pte.page];
  folio.dirty |= std::exchange(pte.stored, 0);
  pte.flags &= Pte::kWritable;
  --account_of(folio).count;
  tables.unlink(id, folio);
  ++account_of(folio).count;
}

void Cgroup::clear(PteId id) {
  if (tables[id].maps_a_page()) detach(id);
  const PageId page = std::exchange(tables[id], {}).page;
  if (page == kNoPage) return;
  Folio& folio = folios[page];
  if (folio.kind == Folio::Kind::kAnonymous && --folio.owners == 0) return destroy(page);
  if (!folio.is_mapped()) set_unevictable(page, false);
}

void Cgroup::move(PteId from, PteId to) {
  clear(to);
  const bool is_linked = tables[from].maps_a_page();
  if (is_linked) tables.unlink(from, folios[tables[from].page]);
  tables[to] = std::exchange(tables[from], {});
  if (is_linked) tables.link(to, folios[tables[to].page]);
}

void Cgroup::write_protect(PteId id) {
  Pte& pte = tables[id];
  if (pte.page == kNoPage) return;
  folios[pte.page].dirty |= std::exchange(pte.stored, 0);
  pte.clear(Pte::kWritable | Pte::kDirty);
}

void Cgroup::make_dirty(PageId page, Eighths eighths) {
  set_lazily_freed(page, false);
  Folio& folio = folios[page];
  if (std::exchange(folio.dirty, folio.dirty | eighths) != 0) return;
  ledger.dirtied(page);
  if (folio.kind != Folio::Kind::kFile) return;
  ++dirty_file_pages_.count;
  const auto [file, is_new] = dirty_files_.try_emplace(folio.file, DirtyFile{timeline.now_ns()});
  file->second.pages.push_back(page);
  if (is_new) dirty_by_age_.emplace(file->second.since_ns, folio.file);
}

void Cgroup::set_unevictable(PageId page, bool is_unevictable) {
  Folio& folio = folios[page];
  if (folio.unevictable == is_unevictable) return;
  if (folio.is_reclaimers()) reclaimer_->remove(page);
  folio.unevictable = is_unevictable;
  if (folio.is_reclaimers()) reclaimer_->add(page, {});
}

void Cgroup::set_lazily_freed(PageId page, bool is_freed) {
  Folio& folio = folios[page];
  if (folio.lazily_freed == is_freed) return;
  if (folio.is_reclaimers()) reclaimer_->remove(page);
  folio.lazily_freed = is_freed;
  folio.referenced = false;
  folio.dirty = 0;
  if (folio.is_reclaimers()) reclaimer_->add(page, {});
}

void Cgroup::unmap(PageId page) {
  const Folio& folio = folios[page];
  const bool stays_named = folio.kind == Folio::Kind::kAnonymous && !folio.lazily_freed;
  tables.for_each_mapper(folio, [&](PteId id) {
    detach(id);
    if (!stays_named) tables[id] = {};
  });
}

void Cgroup::mark_clean(Folio& folio) {
  if (std::exchange(folio.dirty, 0) != 0 && folio.kind == Folio::Kind::kFile) {
    --dirty_file_pages_.count;
  }
}

void Cgroup::start_write(PageId page) {
  Folio& folio = folios[page];
  if (folio.is_swap_backed()) {
    folio.in_swap_cache = true;
    ledger.swapped_out(page, folio);
  } else {
    // The next store must fault, so that the kernel learns that the page is dirty again.
    tables.for_each_mapper(folio, [&](PteId id) { write_protect(id); });
    ++ledger.counters.file_writes;
  }
  mark_clean(folio);
  folio.under_writeback = true;
  timeline.write(page, folio.is_swap_backed() ? device.swapped : device.files);
}

void Cgroup::finish_writes() {
  for (PageId page{}; (page = timeline.next_written()) != kNoPage;) {
    Folio& folio = folios[page];
    if (!folio.under_writeback) continue;
    const bool is_awaited = folio.wanted_back && folio.is_reclaimers();
    folio.under_writeback = folio.wanted_back = false;
    if (is_awaited) reclaimer_->on_written(page);
  }
}

void Cgroup::leave_memory(PageId page, Folio::Place place) {
  Folio& folio = folios[page];
  --account_of(folio).count;
  folio = {.file = folio.file,
           .owners = folio.owners,
           .swap_writes = folio.swap_writes,
           .kind = folio.kind,
           .place = place};
}

void Cgroup::evict(PageId page) {
  const bool is_thrown_away = folios[page].lazily_freed;
  ledger.evicted(page);
  leave_memory(page, Folio::Place::kEvicted);
  if (is_thrown_away) destroy(page);
}

void Cgroup::evict_at_once(PageId page) {
  unmap(page);
  if (folios[page].dirty != 0) start_write(page);
  evict(page);
}

void Cgroup::drop(PageId page) {
  if (folios[page].is_reclaimers()) reclaimer_->remove(page);
  leave_memory(page, Folio::Place::kDropped);
}

void Cgroup::destroy(PageId page) {
  if (folios[page].is_resident()) {
    unmap(page);
    mark_clean(folios[page]);
    drop(page);
  }
  reclaimer_->forget(page);
  ledger.forgotten(page);
  folios.destroy(page);
}

void Cgroup::run_flusher() {
  constexpr double kExpiryNs = 30e9;              // vm.dirty_expire_centisecs
  constexpr std::uint64_t kBackgroundShare = 10;  // one over vm.dirty_background_ratio
  while (!dirty_by_age_.empty()) {
    const auto [since_ns, oldest] = *dirty_by_age_.begin();
    const Pages available = usage_.mapped_files + usage_.page_cache + limit - charged();
    const bool is_too_much = dirty_file_pages_ * kBackgroundShare > available;
    if (!is_too_much && timeline.now_ns() - since_ns < kExpiryNs) return;
    flush(oldest);
  }
}

void Cgroup::flush(FileId file) {
  const auto dirty = dirty_files_.extract(file);
  if (!dirty) return;
  dirty_by_age_.erase({dirty.mapped().since_ns, file});
  for (const PageId page : dirty.mapped().pages) {
    if (folios[page].file == file && folios[page].dirty != 0) start_write(page);
  }
  timeline.submit();
}

void Cgroup::flush_all() {
  while (!dirty_by_age_.empty()) flush(dirty_by_age_.begin()->second);
}

}  // namespace pagegrind::mm
