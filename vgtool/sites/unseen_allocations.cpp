#include "vgtool/sites/unseen_allocations.h"

#include <algorithm>

namespace pagegrind::tool {
namespace {

constexpr int kSeenLineBits = 6;
constexpr Bytes kSmallAllocation{4096};

}  // namespace

void UnseenAllocations::remove_from(TraceBlock& block) {
  std::vector<Event>& events = block.events;
  std::vector<bool> is_unseen(events.size());
  std::size_t accesses = 0;
  std::size_t touches = 0;
  for (std::size_t i = 0; i < events.size(); ++i) {
    const Event& event = events[i];
    if (event.kind == EventKind::kAllocate) live_[event.address] = i;
    const std::uint64_t now = block_start_ + i;
    for (; accesses < std::min<std::size_t>(event.position.accesses, block.accesses.size());
         ++accesses) {
      see(block.accesses[accesses].address(), block.accesses[accesses].size(), now);
    }
    for (; touches < std::min<std::size_t>(event.position.touches, block.touches.size());
         ++touches) {
      see(block.touches[touches].address, Bytes{1}, now);
    }
    if (event.kind != EventKind::kFree) continue;
    if (const auto made = live_.extract(event.address)) {
      const std::size_t start = made.mapped();
      is_unseen[start] = is_unseen[i] = !was_seen(events[start], block_start_ + start);
    }
  }
  block_start_ += events.size();
  live_.clear();
  std::erase_if(events, [&](const Event& event) { return is_unseen[&event - events.data()]; });
}

void UnseenAllocations::see(Address address, Bytes size, std::uint64_t time) {
  const Address last = (address + size.count - 1) >> kSeenLineBits;
  for (Address line = address >> kSeenLineBits; line <= last; ++line) {
    line_seen_at_[static_cast<std::uint16_t>(line)] = time;
  }
}

bool UnseenAllocations::was_seen(const Event& allocation, std::uint64_t since) const {
  if (allocation.length > kSmallAllocation) return true;
  for (Address line = allocation.address >> kSeenLineBits;
       line << kSeenLineBits < allocation.address + allocation.length.count; ++line) {
    if (line_seen_at_[static_cast<std::uint16_t>(line)] > since) return true;
  }
  return false;
}

}  // namespace pagegrind::tool
