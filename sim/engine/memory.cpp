#include "sim/engine/memory.h"

#include <algorithm>

namespace pagegrind {

Memory::Memory(PageMaps& maps, const Settings& settings)
    : pages_(maps),
      subpage_size_(settings.subpage_size),
      write_unit_(settings.device.write_unit),
      merge_late_writebacks_(settings.late_writebacks == LateWritebacks::kMerge) {
  const std::uint64_t subpages = settings.page_size / settings.subpage_size;
  if (subpages >= kBitsBelow.size()) wide_ = std::make_unique<WideBits>(maps, subpages);
  evictions_by_dirt_.resize(subpages + 1);
}

void Memory::merge(Reference reference) {
  const std::uint32_t before = dirty_subpages(reference.page);
  touch(reference);
  // For an eviction of the warm-up this wraps, and the sums still gain just the difference.
  --evictions_by_dirt_[before];
  ++evictions_by_dirt_[dirty_subpages(reference.page)];
  pages_[reference.page].writebacks += before == 0 ? 1 : 0;
  if (const std::uint32_t added = dirty_subpages(reference.page) - before;
      listener_ != nullptr && added > 0) {
    listener_->on_write(reference.page, subpage_size_ * added, before > 0);
  }
}

void Memory::announce_eviction(PageId victim) const {
  if (is_dirty(victim)) listener_->on_write(victim, subpage_size_ * dirty_subpages(victim), false);
  listener_->on_eviction(victim);
}

void Memory::forget(PageId page) {
  counters_.max_page_writes = std::max(counters_.max_page_writes, pages_[page].writebacks);
  if (listener_ != nullptr) listener_->on_forget(page);
  pages_[page] = {};
  if (wide_) wide_->clear(page);
}

Counters Memory::totals() const {
  Counters totals = counters_;
  for (std::uint64_t subpages = 0; subpages < evictions_by_dirt_.size(); ++subpages) {
    const std::uint64_t evictions = evictions_by_dirt_[subpages];
    if (evictions == 0) continue;
    const Bytes written = subpage_size_ * subpages;
    totals.evictions += evictions;
    totals.dirty_evictions += subpages == 0 ? 0 : evictions;
    totals.written += written * evictions;
    totals.written_rounded +=
        write_unit_ * ((written + write_unit_ - Bytes{1}) / write_unit_) * evictions;
  }
  return totals;
}

void Memory::reset_counters() {
  counters_ = {};
  std::ranges::fill(evictions_by_dirt_, 0);
  for (Page& page : pages_) page.writebacks = 0;
}

std::uint64_t Memory::dirty_resident_pages() const {
  return std::ranges::count_if(
      pages_, [](const Page& page) { return page.frame < kEvicted && page.dirty != 0; });
}

std::uint64_t Memory::max_page_writes() const {
  std::uint64_t most = counters_.max_page_writes;  // of the pages that are gone
  for (const Page& page : pages_) most = std::max(most, page.writebacks);
  return most;
}

}  // namespace pagegrind
