#include "sim/linux/faults.h"

#include <algorithm>

#include "sim/linux/swap.h"

namespace pagegrind::mm {
namespace {

constexpr std::uint64_t kFaultAroundPages = 16;

// The part of a window of an address space that lies in the mapping and in one table.
Window within(Window window, const Mapping& mapping, const PageTable& table) {
  const PageIndex start = std::max(window.start, std::max(mapping.start, table.start) >> kPageBits);
  const PageIndex last = std::min(mapping.end - 1, table.last()) >> kPageBits;
  return {start, std::max(start, std::min(window.end(), last + 1)) - start};
}

}  // namespace

// A touch outside every known mapping is taken to be of anonymous memory.
const Mapping& Faults::mapping_at(const VirtualMemory& memory, Address address) {
  if (const Mapping* known = cgroup_.mappings.find(memory.id(), address)) return *known;
  cgroup_.mappings.apply({.kind = EventKind::kMap,
                          .space = memory.id(),
                          .address = address,
                          .length = kPageSize,
                          .flags = MapFlags::kRead | MapFlags::kWrite | MapFlags::kHeap});
  return *cgroup_.mappings.find(memory.id(), address);
}

PteId Faults::serve(VirtualMemory& memory, Address address, Eighths stored) {
  address = address >> kPageBits << kPageBits;
  const PteId id = cgroup_.entry_for(memory, address);
  Pte& pte = cgroup_.tables[id];
  if (!pte.has(Pte::kPresent) || (stored != 0 && !pte.has(Pte::kWritable))) {
    ++cgroup_.ledger.counters.minor_faults;
    cgroup_.timeline.delay(cgroup_.device.fault_ns);
    cgroup_.finish_writes();
    cgroup_.run_flusher();
    memory.has_run = true;
    const Mapping& mapping = mapping_at(memory, address);
    const Fault fault{
        memory, mapping, address, id, {mapping.pattern == Advice::kNormal, false, stored}};
    if (!pte.has(Pte::kPresent)) fill(fault);
    if (fault.is_write() && !pte.has(Pte::kWritable)) make_writable(fault);
  }
  pte.set(Pte::kAccessed);
  if (stored == 0) return id;
  pte.set(Pte::kDirty);
  if (pte.page != kNoPage) cgroup_.make_dirty(pte.page, stored);
  return id;
}

void Faults::fill(const Fault& fault) {
  Pte& pte = cgroup_.tables[fault.id];
  if (pte.page != kNoPage) return fill_from_swap(fault);
  if (fault.mapping.file == kNoFile) {
    if (fault.is_write() || !has_zero_page_) {
      return map_new_page(fault, has_zero_page_ ? fault.arrival.stored : kWholePage);
    }
    return pte.set(Pte::kPresent);
  }
  std::shared_ptr<OpenFile>& opened = fault.memory.mapped_files[fault.mapping.file];
  if (!opened) opened = page_cache_.open(fault.mapping.file);
  if (opened->file.is_device()) return pte.set(Pte::kPresent | Pte::kWritable);
  fill_from_file(fault, *opened);
}

void Faults::map(const Fault& fault, PteId id, PageId page) {
  const bool is_code = fault.mapping.has(MapFlags::kExecute);
  cgroup_.map(id, page, is_code ? Pte::kAccessed | Pte::kExecutable : Pte::kAccessed);
  if (fault.mapping.locked) cgroup_.set_unevictable(page, true);
}

// `contents` are the parts that are not all zeros.
void Faults::map_new_page(const Fault& fault, Eighths contents) {
  const PageId page = cgroup_.folios.create(Folio::Kind::kAnonymous);
  cgroup_.ledger.page_was_absent(page, cgroup_.folios[page], fault.is_write());
  cgroup_.admit(page, {fault.arrival.in_fault, false, contents});
  cgroup_.make_dirty(page, contents);
  cgroup_.clear(fault.id);
  map(fault, fault.id, page);
  cgroup_.tables[fault.id].set(Pte::kWritable);
}

void Faults::fill_from_swap(const Fault& fault) {
  const PageTable& table = cgroup_.tables.table_of(fault.id);
  const PageId page = cgroup_.tables[fault.id].page;
  Folio& folio = cgroup_.folios[page];
  SwapReadAhead& read_ahead = fault.memory.swap_read_ahead[fault.mapping.serial];
  const PageIndex index = fault.address >> kPageBits;
  if (folio.is_resident()) {
    read_ahead.on_hit(index, folio.read_ahead);
    folio.read_ahead = false;
  } else {
    cgroup_.ledger.page_was_absent(page, folio, fault.is_write());
    cgroup_.ledger.fault_is_major();
    const Window window =
        within(read_ahead.on_miss(index, cgroup_.model.page_cluster), fault.mapping, table);
    neighbours_.clear();
    for (PageIndex other = window.start; other < window.end(); ++other) {
      const Pte& pte = table.entries[other % kTableEntries];
      if (pte.page != kNoPage && !pte.has(Pte::kPresent)) neighbours_.push_back(pte.page);
    }
    read_from_swap(cgroup_, page, neighbours_, fault.arrival);
  }
  if (fault.is_write() && folio.owners == 1 && !folio.under_writeback) folio.in_swap_cache = false;
  map(fault, fault.id, page);
}

void Faults::fill_from_file(const Fault& fault, OpenFile& opened) {
  if (!fault.is_write() && map_cached_neighbours(fault, opened)) return;
  const bool is_copied = fault.is_write() && !fault.mapping.has(MapFlags::kShared);
  Arrival arrival = fault.arrival;
  if (is_copied) arrival.stored = 0;
  const PageId page = page_cache_.fetch(opened, fault.file_index(), fault.mapping.pattern, arrival);
  if (is_copied) return map_new_page(fault, kWholePage);
  // After a wait the kernel starts the fault again, and now finds the neighbours too.
  if (fault.is_write() || !map_cached_neighbours(fault, opened)) map(fault, fault.id, page);
}

// Fault-around. Returns whether the faulting page was among them.
bool Faults::map_cached_neighbours(const Fault& fault, OpenFile& opened) {
  const PageTable& table = cgroup_.tables.table_of(fault.id);
  const PageIndex index = fault.address >> kPageBits;
  const PageIndex start =
      std::max(index - index % kFaultAroundPages, fault.mapping.start >> kPageBits);
  const Window window = within({start, kFaultAroundPages}, fault.mapping, table);
  const bool is_writable_at_once =
      opened.file.is_in_memory() && fault.mapping.has(MapFlags::kShared);
  std::uint64_t hits = 0;
  for (PageIndex other = window.start; other < window.end(); ++other) {
    const PageId page = page_cache_.cached(opened.file, fault.file_index() + other - index);
    if (page == kNoPage) continue;
    const Folio& folio = cgroup_.folios[page];
    if (folio.read_ahead || folio.in_swap_cache) continue;
    hits += folio.workingset ? 0 : 1;
    const PteId id = table.id_of(other << kPageBits);
    if (!cgroup_.tables[id].is_empty()) continue;
    map(fault, id, page);
    if (is_writable_at_once) cgroup_.tables[id].set(Pte::kWritable);
  }
  opened.read_ahead.on_fault_hits(hits);
  return cgroup_.tables[fault.id].has(Pte::kPresent);
}

void Faults::make_writable(const Fault& fault) {
  Pte& pte = cgroup_.tables[fault.id];
  if (pte.page == kNoPage) return map_new_page(fault, fault.arrival.stored);
  Folio& folio = cgroup_.folios[pte.page];
  const bool is_anonymous = folio.kind == Folio::Kind::kAnonymous;
  if (is_anonymous ? folio.owners > 1 : !fault.mapping.has(MapFlags::kShared)) {
    folio.being_read = true;
    const PageId original = pte.page;
    map_new_page(fault, kWholePage);
    cgroup_.folios[original].being_read = false;
    return;
  }
  if (!folio.under_writeback) folio.in_swap_cache = false;
  pte.set(Pte::kWritable);
}

}  // namespace pagegrind::mm
