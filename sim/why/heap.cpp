#include "sim/why/heap.h"

#include <algorithm>

#include "sim/pager/mappings.h"

namespace pagegrind::why {
namespace {

// glibc writes the next block's header up to 24 bytes past the end of what was asked for.
constexpr Bytes kHeaderReach{32};

}  // namespace

Heap::Blocks::const_iterator Heap::first_within(const Blocks& blocks, Address start, Address end) {
  const auto next = blocks.upper_bound(start);
  return next != blocks.end() && next->second.start < end ? next : blocks.end();
}

void Heap::erase_within(Blocks& blocks, Address start, Address end) {
  auto next = blocks.upper_bound(start);
  while (next != blocks.end() && next->second.start < end) next = blocks.erase(next);
}

void Heap::allocate(Address start, Address end, SiteId site) {
  if (start >= end) return;
  const auto has_it_as_a_part = [&](const Blocks& blocks) {
    const auto outer = first_within(blocks, start, end);
    return outer != blocks.end() && outer->second.start <= start && end <= outer->first &&
           outer->first - outer->second.start > end - start;
  };
  std::size_t level = 0;
  while (level + 1 < levels_.size() && has_it_as_a_part(levels_[level])) ++level;
  for (std::size_t i = level; i < levels_.size(); ++i) erase_within(levels_[i], start, end);
  levels_[level][end] = {start, site};
}

void Heap::free(Address start) {
  for (std::size_t level = levels_.size(); level-- > 0;) {
    const auto found = levels_[level].upper_bound(start);
    if (found == levels_[level].end() || found->second.start != start) continue;
    const Address end = found->first;
    erase_within(freed_, start, end);
    freed_[end] = found->second;
    for (std::size_t i = level; i < levels_.size(); ++i) erase_within(levels_[i], start, end);
    return;
  }
}

void Heap::unmap(Address start, Address end) { erase_within(freed_, start, end); }

std::optional<SiteId> Heap::find(Address start, Address end, bool or_freed) const {
  for (const Bytes reach : {Bytes{}, kHeaderReach}) {
    const Address low = start - std::min(start, reach.count);
    const Address high = end_of(end, reach);
    for (std::size_t level = levels_.size(); level-- > 0;) {
      const auto found = first_within(levels_[level], low, high);
      if (found != levels_[level].end()) return found->second.site;
    }
    if (!or_freed) continue;
    if (const auto found = first_within(freed_, low, high); found != freed_.end()) {
      return found->second.site;
    }
  }
  return {};
}

}  // namespace pagegrind::why
