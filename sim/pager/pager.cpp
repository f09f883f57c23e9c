#include "sim/pager/pager.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "sim/pager/page_table.h"

namespace pagegrind {
namespace {

// The offsets are those of the first and last byte within the page.
Reference reference_to(PageId page, bool is_write, Address first_offset, Address last_offset,
                       int subpage_shift) {
  // A mask, because a branch on reads and writes would be mispredicted.
  const Address if_write = -static_cast<Address>(is_write);
  return {page, static_cast<std::uint16_t>((first_offset >> subpage_shift) & if_write),
          static_cast<std::uint16_t>(((last_offset >> subpage_shift) + 1) & if_write)};
}

std::vector<PageTable::Entry> take_whole_pages(PageTable& table, SpaceId space, Address address,
                                               Bytes length, int page_shift) {
  const __uint128_t start = address;
  const __uint128_t first = (start + (Address{1} << page_shift) - 1) >> page_shift;
  const __uint128_t end = std::min(start + length.count, __uint128_t{1} << 64) >> page_shift;
  if (first >= end) return {};
  return table.take(space, static_cast<PageNumber>(first), static_cast<PageNumber>(end - 1));
}

}  // namespace

struct Pager::State {
  PageTable table;
  XXH64_state_t hash;
};

Pager::Pager(const Settings& settings, PagerOptions options)
    : state_(std::make_unique<State>()),
      page_shift_(options.page_numbers ? 0 : std::countr_zero(settings.page_size.count)),
      subpage_shift_(std::countr_zero(settings.subpage_size.count)),
      ignore_unmaps_(settings.ignore_unmaps),
      is_linux_(settings.model.is_linux),
      kernels_view_(is_linux_ && options.has_touches),
      keep_origins_(kernels_view_ || options.keep_origins) {
  XXH64_reset(&state_->hash, options.page_numbers ? 1 : 0);
}

Pager::~Pager() = default;

void Pager::add(BlockView& block, Chunk& chunk) {
  chunk.is_kernels_view = kernels_view_;
  // The basic events follow all of their block's accesses, so those can be hashed ahead.
  XXH64_update(&state_->hash, block.accesses.data(),
               std::exchange(block.hashed, true) ? 0 : block.accesses.size_bytes());
  const std::size_t all = kernels_view_ ? block.touches.size() : block.accesses.size();
  while (!chunk.full() && !block.ended) {
    std::size_t next = all;
    if (!block.events.empty()) {
      const BlockPosition position = block.events.front().position;
      next = std::min<std::size_t>(all, kernels_view_ ? position.touches : position.accesses);
    }
    if (block.done < next) {
      add_references(block, next, chunk);
    } else if (!block.events.empty()) {
      add_event(block.events.front(), chunk);
      block.events = block.events.subspan(1);
    } else {
      block.ended = true;
    }
  }
  if (block.ended && is_linux_ && block.instructions != 0) {
    const auto position = static_cast<std::uint32_t>(chunk.references.size());
    auto& milestones = chunk.milestones;
    if (!milestones.empty() && milestones.back().position == position) milestones.pop_back();
    milestones.push_back({position, block.instructions});
  }
  if (!chunk.sites.empty()) chunk.sites.resize(chunk.references.size());
  chunk.footprint = state_->table.footprint();
}

void Pager::add_references(BlockView& block, std::size_t end, Chunk& chunk) {
  const std::size_t first = block.done;
  if (kernels_view_) {
    block.done += add_touches(block.touches.subspan(first, end - first), chunk);
    if (block.touch_sites.empty()) return;
    chunk.sites.resize(chunk.references.size() - (block.done - first));
    const auto sites = block.touch_sites.subspan(first, block.done - first);
    chunk.sites.insert(chunk.sites.end(), sites.begin(), sites.end());
  } else if (keep_origins_) {
    const std::size_t before = chunk.references.size();
    add_pages_of(block.accesses[block.done++], chunk);
    if (block.access_sites.empty()) return;
    chunk.sites.resize(before);
    chunk.sites.resize(chunk.references.size(), block.access_sites[first]);
  } else {
    block.done += add_accesses(block.accesses.subspan(first, end - first), chunk);
  }
}

std::size_t Pager::add_touches(std::span<const Touch> touches, Chunk& chunk) {
  touches = touches.first(std::min(touches.size(), Chunk::kFull - chunk.references.size()));
  chunk.origins.insert(chunk.origins.end(), touches.begin(), touches.end());
  const std::size_t filled = chunk.references.size();
  chunk.references.resize(filled + touches.size());
  Reference* reference = chunk.references.data() + filled;
  std::uint64_t writes = 0;
  for (const Touch& touch : touches) {
    const Address first_offset = Address{1U << kEighthBits} * std::countr_zero(touch.dirty_eighths);
    const Address end_offset = Address{1U << kEighthBits} * std::bit_width(touch.dirty_eighths);
    *reference++ = reference_to(state_->table.id_of(touch.space, touch.address >> page_shift_),
                                touch.is_write(), first_offset, end_offset - 1, subpage_shift_);
    writes += touch.is_write() ? 1 : 0;
  }
  chunk.writes += writes;
  return touches.size();
}

std::size_t Pager::add_accesses(std::span<const Access> accesses, Chunk& chunk) {
  PageTable& table = state_->table;
  const int page_shift = page_shift_;
  const int subpage_shift = subpage_shift_;
  const Address offset_mask = (Address{1} << page_shift) - 1;

  std::size_t used = 0;
  while (used < accesses.size() && !chunk.full()) {
    // Nearly every access lies in one page, so a run of those is written in place.
    const std::size_t filled = chunk.references.size();
    const auto run = accesses.subspan(
        used, std::min({accesses.size() - used, Chunk::kFull - filled, std::size_t{256}}));
    chunk.references.resize(filled + run.size());
    Reference* const references = chunk.references.data() + filled;
    std::size_t count = 0;
    std::uint64_t writes = 0;
    for (; count < run.size(); ++count) {
      const Access access = run[count];
      const Address first_offset = access.address() & offset_mask;
      const Address last_offset = first_offset + access.size().count - 1;
      if (last_offset > offset_mask) [[unlikely]] {
        break;
      }
      const PageId page = table.id_of(access.space(), access.address() >> page_shift);
      references[count] =
          reference_to(page, access.is_write(), first_offset, last_offset, subpage_shift);
      writes += access.is_write() ? 1 : 0;
    }
    chunk.references.resize(filled + count);
    chunk.writes += writes;
    used += count;
    if (count < run.size()) add_pages_of(accesses[used++], chunk);
  }
  return used;
}

void Pager::add_pages_of(Access access, Chunk& chunk) {
  const Address offset_mask = (Address{1} << page_shift_) - 1;
  const PageNumber first = access.address() >> page_shift_;
  // Where addresses are page numbers, an access stays in its page whatever its size.
  const std::uint64_t steps = page_shift_ == 0 ? 0 : (access.last_address() >> page_shift_) - first;
  for (std::uint64_t step = 0; step <= steps; ++step) {
    chunk.references.push_back(reference_to(
        state_->table.id_of(access.space(), first + step), access.is_write(),
        step == 0 ? access.address() & offset_mask : 0,
        step == steps ? access.last_address() & offset_mask : offset_mask, subpage_shift_));
    if (!keep_origins_) continue;
    chunk.origins.push_back({step == 0 ? access.address() : (first + step) << page_shift_,
                             access.space(), access.kind()});
  }
  if (access.is_write()) chunk.writes += steps + 1;
}

// An unmap or a move applies to the pages that lie wholly inside its range.
void Pager::add_event(const Event& event, Chunk& chunk) {
  if (keep_origins_) {
    chunk.events.push_back({static_cast<std::uint32_t>(chunk.references.size()), event});
  }
  if (!event.is_basic() || event.kind == EventKind::kProcessStart) return;
  const std::array<std::uint64_t, 5> fields = {index_of(event.kind), index_of(event.space),
                                               event.address, event.length.count,
                                               event.destination};
  XXH64_update(&state_->hash, fields.data(), sizeof(fields));
  if (ignore_unmaps_) return;

  if (event.kind == EventKind::kMove) return move(event, chunk);
  PageTable& table = state_->table;
  for (const PageTable::Entry& entry :
       event.kind == EventKind::kProcessEnd
           ? table.take(event.space, 0, UINT64_MAX)
           : take_whole_pages(table, event.space, event.address, event.length, page_shift_)) {
    free_page(entry.page, chunk);
  }
}

void Pager::move(const Event& event, Chunk& chunk) {
  PageTable& table = state_->table;
  const auto moving =
      take_whole_pages(table, event.space, event.address, event.length, page_shift_);
  for (const PageTable::Entry& replaced :
       take_whole_pages(table, event.space, event.destination, event.length, page_shift_)) {
    free_page(replaced.page, chunk);
  }
  for (const PageTable::Entry& entry : moving) {
    const Address address = (entry.number << page_shift_) - event.address + event.destination;
    // Only a move by a fraction of a page can land on one that lives on.
    if (!table.put(event.space, {address >> page_shift_, entry.page})) free_page(entry.page, chunk);
  }
}

void Pager::free_page(PageId page, Chunk& chunk) {
  chunk.unmaps.push_back({static_cast<std::uint32_t>(chunk.references.size()), page});
  state_->table.retire(page);
}

std::uint64_t Pager::trace_hash() const { return XXH64_digest(&state_->hash); }

}  // namespace pagegrind
