#include "sim/pager/pager.h"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <algorithm>
#include <array>
#include <bit>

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

Pager::Pager(const Settings& settings, bool page_numbers)
    : state_(std::make_unique<State>()),
      page_shift_(page_numbers ? 0 : std::countr_zero(settings.page_size.count)),
      subpage_shift_(std::countr_zero(settings.subpage_size.count)),
      ignore_unmaps_(settings.ignore_unmaps) {
  XXH64_reset(&state_->hash, page_numbers ? 1 : 0);
}

Pager::~Pager() = default;

std::span<const Access> Pager::add(std::span<const Access> accesses, Chunk& chunk) {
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

  XXH64_update(&state_->hash, accesses.data(), used * sizeof(Access));
  chunk.footprint = table.footprint();
  return accesses.subspan(used);
}

void Pager::add_pages_of(Access access, Chunk& chunk) {
  const Address offset_mask = (Address{1} << page_shift_) - 1;
  const PageNumber first = access.address() >> page_shift_;
  const std::uint64_t steps = (access.last_address() >> page_shift_) - first;
  for (std::uint64_t step = 0; step <= steps; ++step) {
    chunk.references.push_back(reference_to(
        state_->table.id_of(access.space(), first + step), access.is_write(),
        step == 0 ? access.address() & offset_mask : 0,
        step == steps ? access.last_address() & offset_mask : offset_mask, subpage_shift_));
  }
  if (access.is_write()) chunk.writes += steps + 1;
}

void Pager::add(const Event& event, Chunk& chunk) {
  if (event.kind == EventKind::kProcessStart) return;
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
