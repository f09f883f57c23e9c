#include "sim/linux/page_cache.h"

#include <algorithm>

#include "sim/linux/swap.h"

namespace pagegrind::mm {
namespace {

// No system call moves more.
constexpr Bytes kLargestTransfer{1U << 31};

Bytes end_of_transfer(Bytes offset, Bytes length) {
  return Bytes{end_of(offset.count, std::min(length, kLargestTransfer))};
}

}  // namespace

File& PageCache::file(FileId id) {
  File& file = files_[id];
  file.id = id;
  return file;
}

void PageCache::introduce(const Event& event) {
  File& added = file(event.file);
  added.flags = event.flags;
  added.size = event.length;
  added.old_pages = added.is_in_memory() ? 0 : pages_for(event.length);
}

std::shared_ptr<OpenFile> PageCache::open(FileId id, std::uint32_t flags) {
  const Pages read_ahead{cgroup_.model.read_ahead / kPageSize};
  return std::make_shared<OpenFile>(OpenFile{file(id), flags, FileReadAhead(read_ahead)});
}

void PageCache::release_if_unused(File& file) {
  if (file.is_unlinked && file.descriptors == 0 && file.mapped == Bytes{}) {
    erase(file, 0, UINT64_MAX);
  }
}

void PageCache::erase(File& file, PageIndex start, PageIndex end) {
  file.erase_if(start, end, [&](PageId page) {
    cgroup_.destroy(page);
    return true;
  });
}

void PageCache::truncate(File& file, Bytes size) {
  file.size = size;
  file.old_pages = std::min(file.old_pages, pages_for(size));
  erase(file, pages_for(size), UINT64_MAX);
}

void PageCache::sync(FileId id) {
  id == kNoFile ? cgroup_.flush_all() : cgroup_.flush(id);
  cgroup_.timeline.wait_for_writes();
  cgroup_.finish_writes();
}

PageId PageCache::folio_at(File& file, PageIndex index) {
  if (const PageId known = file.find(index); known != kNoPage) return known;
  const PageId page = cgroup_.folios.create(
      file.is_in_memory() ? Folio::Kind::kSharedMemory : Folio::Kind::kFile, file.id);
  file.put(index, page);
  return page;
}

PageId PageCache::cached(File& file, PageIndex index) {
  PageId page = file.find(index);
  if (page == kNoPage && cgroup_.model.warm_page_cache && index < file.old_pages) {
    page = folio_at(file, index);
    cgroup_.folios[page].charged_elsewhere = true;
    cgroup_.admit(page, {});
  }
  return page != kNoPage && cgroup_.folios[page].is_resident() ? page : kNoPage;
}

FileReadAhead::IsCached PageCache::is_cached(File& file) {
  return [this, &file](PageIndex index) { return cached(file, index) != kNoPage; };
}

bool PageCache::read_page(const File& file, PageIndex index, PageId page, Arrival arrival) {
  const Folio::Place place = cgroup_.folios[page].place;
  const bool is_hole = place == Folio::Place::kUnborn && index >= file.old_pages;
  arrival.is_refault = place == Folio::Place::kEvicted;
  cgroup_.admit(page, arrival);
  cgroup_.ledger.counters.file_refaults += arrival.is_refault ? 1 : 0;
  cgroup_.ledger.counters.file_reads += is_hole ? 0 : 1;
  return !is_hole;
}

Pages PageCache::read_window(File& file, Window window, Arrival arrival, PageId wanted) {
  const PageIndex end = std::min(window.end(), pages_for(file.size));
  Pages from_disk;
  batch_.clear();
  for (PageIndex index = window.start; index < end; ++index) {
    if (cached(file, index) != kNoPage) continue;
    if (!cgroup_.try_to_make_room()) break;
    const PageId page = batch_.emplace_back(folio_at(file, index));
    cgroup_.folios[page].being_read = true;
    cgroup_.folios[page].read_ahead = index == end - window.lead;
    const Eighths stored = page == wanted ? arrival.stored : Eighths{};
    from_disk.count += read_page(file, index, page, {arrival.in_fault, false, stored}) ? 1 : 0;
  }
  for (const PageId page : batch_) cgroup_.folios[page].being_read = false;
  return from_disk;
}

PageId PageCache::demand(File& file, PageIndex index, Window window, Arrival arrival) {
  const PageId page = folio_at(file, index);
  const bool is_first = cgroup_.folios[page].place != Folio::Place::kEvicted;
  cgroup_.ledger.page_was_absent(page, cgroup_.folios[page], arrival.stored != 0);
  Pages from_disk = read_window(file, window, arrival, page);
  if (!cgroup_.folios[page].is_resident() && read_page(file, index, page, arrival)) {
    ++from_disk.count;
  }
  if (from_disk == Pages{}) return page;
  ++cgroup_.ledger.counters.file_requests;
  cgroup_.ledger.counters.cold_file_requests += is_first ? 1 : 0;
  cgroup_.timeline.wait_for_read(cgroup_.device.files, from_disk);
  return page;
}

PageId PageCache::fetch_shared(File& file, PageIndex index, Arrival arrival, bool is_fault) {
  const PageId page = folio_at(file, index);
  Folio& folio = cgroup_.folios[page];
  if (!folio.is_resident()) cgroup_.ledger.page_was_absent(page, folio, arrival.stored != 0);
  if (folio.place == Folio::Place::kEvicted) {
    if (is_fault) cgroup_.ledger.fault_is_major();
    // The kernel reads the neighbours in swap, which are mostly those in the file.
    const Window window = shared_read_ahead_.on_miss(index, cgroup_.model.page_cluster);
    batch_.clear();
    for (PageIndex other = window.start; other < window.end(); ++other) {
      if (file.find(other) != kNoPage) batch_.push_back(file.find(other));
    }
    read_from_swap(cgroup_, page, batch_, arrival);
  } else if (!folio.is_resident()) {
    cgroup_.admit(page, arrival);
  } else if (folio.in_swap_cache) {
    shared_read_ahead_.on_hit(index, folio.read_ahead);
  }
  // Shared memory gives up its place in swap as soon as it is used.
  folio.in_swap_cache = folio.read_ahead = false;
  if (folio.dirty == 0) cgroup_.make_dirty(page, kWholePage);
  return page;
}

PageId PageCache::fetch(OpenFile& opened, PageIndex index, Advice pattern, Arrival arrival) {
  File& file = opened.file;
  // Someone outside the trace has made it longer.
  if (index >= pages_for(file.size)) file.size = kPageSize * index + Bytes{1};
  if (file.is_in_memory()) return fetch_shared(file, index, arrival, true);
  if (const PageId page = cached(file, index); page != kNoPage) {
    opened.read_ahead.on_fault_hits(1);
    if (!cgroup_.folios[page].read_ahead) return page;
    cgroup_.folios[page].read_ahead = false;
    cgroup_.folios[page].being_read = true;
    read_window(file, opened.read_ahead.on_fault_mark(index, pattern, is_cached(file)), arrival);
    cgroup_.folios[page].being_read = false;
    if (cgroup_.folios[page].is_resident()) return page;
  }
  cgroup_.ledger.fault_is_major();
  return demand(file, index, opened.read_ahead.on_fault_miss(index, pattern, is_cached(file)),
                arrival);
}

PageId PageCache::page_to_read(OpenFile& opened, PageIndex index, std::uint64_t wanted) {
  File& file = opened.file;
  if (file.is_in_memory()) {
    return file.find(index) == kNoPage ? kNoPage : fetch_shared(file, index, {}, false);
  }
  PageId page = cached(file, index);
  if (page == kNoPage) {
    page = demand(file, index, opened.read_ahead.on_miss(index, wanted, is_cached(file)), {});
  }
  if (cgroup_.folios[page].read_ahead) {
    cgroup_.folios[page].read_ahead = false;
    cgroup_.folios[page].being_read = true;
    read_window(file, opened.read_ahead.on_mark(index, wanted, is_cached(file)), {});
    cgroup_.folios[page].being_read = false;
  }
  return page;
}

void PageCache::read(OpenFile& opened, Bytes offset, Bytes length) {
  const Bytes end = end_of_transfer(offset, length);
  const PageIndex first = offset / kPageSize;
  const PageIndex last = pages_for(end);
  if (opened.file.size < end) {
    // Someone outside the trace has made it longer.
    opened.file.size = end;
    if (!opened.file.is_in_memory()) opened.file.old_pages = last;
  }
  if ((opened.flags & OpenFlags::kDirect) != 0)
    return transfer_directly(false, Pages{last - first});
  for (PageIndex index = first; index < last && !cgroup_.ledger.is_killed(); ++index) {
    const bool is_hit = cached(opened.file, index) != kNoPage;
    const PageId page = page_to_read(opened, index, last - index);
    if (page == kNoPage || !cgroup_.folios[page].is_reclaimers()) continue;
    if (index != first || !opened.read_ahead.continues_page(offset)) {
      cgroup_.reclaimer().mark_accessed(page);
    }
    on_use_(page, 0, is_hit);
  }
  opened.read_ahead.on_read_until(end);
}

PageId PageCache::page_to_write(File& file, PageIndex index, Eighths stored, bool is_overwritten) {
  const Arrival arrival{.stored = stored};
  if (file.is_in_memory()) return fetch_shared(file, index, arrival, false);
  if (const PageId page = cached(file, index); page != kNoPage) return page;
  if (!is_overwritten) return demand(file, index, {}, arrival);
  const PageId page = folio_at(file, index);
  cgroup_.ledger.page_was_absent(page, cgroup_.folios[page], true);
  cgroup_.admit(page, arrival);
  return page;
}

void PageCache::write(OpenFile& opened, Bytes offset, Bytes length) {
  File& file = opened.file;
  const Bytes end = end_of_transfer(offset, length);
  const PageIndex first = offset / kPageSize;
  const PageIndex last = pages_for(end);
  file.size = std::max(file.size, end);
  if ((opened.flags & OpenFlags::kDirect) != 0) {
    file.old_pages = std::max(file.old_pages, last);
    advise(opened, Advice::kDontNeed, offset, length);
    return transfer_directly(true, Pages{last - first});
  }
  for (PageIndex index = first; index < last && !cgroup_.ledger.is_killed(); ++index) {
    const Bytes from = std::max(offset, kPageSize * index);
    const Bytes until = index + 1 == last ? end : kPageSize * (index + 1);
    const Eighths stored = eighths_between(from.count, until.count - 1);
    const bool is_hit = cached(file, index) != kNoPage;
    const PageId page = page_to_write(file, index, stored, until - from == kPageSize);
    cgroup_.make_dirty(page, stored);
    on_use_(page, stored, is_hit);
    cgroup_.run_flusher();
  }
  if ((opened.flags & OpenFlags::kSynchronous) != 0) sync(file.id);
}

void PageCache::transfer_directly(bool is_write, Pages pages) {
  if (pages == Pages{}) return;
  Counters& counters = cgroup_.ledger.counters;
  (is_write ? counters.file_writes : counters.file_reads) += pages.count;
  if (is_write) return cgroup_.timeline.delay(cgroup_.device.files.write_ns);
  ++counters.file_requests;
  ++counters.cold_file_requests;
  cgroup_.timeline.wait_for_read(cgroup_.device.files, pages);
}

void PageCache::advise(OpenFile& opened, Advice advice, Bytes offset, Bytes length) {
  File& file = opened.file;
  const Bytes end{end_of(offset.count, length)};
  // The pages that lie wholly within the extent.
  const PageIndex first = pages_for(offset);
  const PageIndex last = end >= file.size ? pages_for(file.size) : end / kPageSize;
  if (advice == Advice::kPunchHole) return erase(file, first, last);
  if (file.is_in_memory()) return;
  if (advice == Advice::kWillNeed) {
    const std::uint64_t pages = pages_for(end) - offset / kPageSize;
    read_window(file, {offset / kPageSize, std::min(pages, opened.read_ahead.most_on_request())},
                {});
  } else if (advice == Advice::kDontNeed) {
    cgroup_.finish_writes();
    cgroup_.flush(file.id);
    file.erase_if(first, last, [&](PageId page) {
      Folio& folio = cgroup_.folios[page];
      if (!folio.is_reclaimers() || folio.is_mapped()) return false;
      folio.wanted_back = true;
      if (!folio.under_writeback) cgroup_.drop(page);
      return false;
    });
  } else if (advice <= Advice::kSequential) {
    opened.read_ahead.advise(advice);
  }
}

}  // namespace pagegrind::mm
