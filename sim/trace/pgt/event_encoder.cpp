#include "sim/trace/pgt/event_encoder.h"

#include <algorithm>

#include "sim/trace/pgt/format.h"
#include "sim/trace/pgt/wire_writer.h"

namespace pagegrind::pgt {
namespace {

EventRow row_of(const Event& event, BlockPosition start) {
  const auto place = [](std::uint32_t position, std::uint32_t first) {
    return position == BlockPosition::kEnd ? 0 : position - first + 1;
  };
  EventRow row{};
  row[kMemberAccesses] = place(event.position.accesses, start.accesses);
  row[kMemberTouches] = place(event.position.touches, start.touches);
  row[kMemberAddress] = event.address;
  row[kMemberLength] = event.length.count;
  row[kMemberOffset] = event.offset.count;
  row[kMemberSite] = index_of(event.site);
  row[kMemberFile] = index_of(event.file);
  row[kMemberNumber] = event.number;
  row[kMemberFlags] = event.flags;
  row[kMemberSpace] = index_of(event.space);
  row[kMemberDestination] = event.destination;
  row[kMemberNameLength] = std::min(event.name.size(), kMaxEventName);
  return row;
}

}  // namespace

void EventEncoder::encode(std::span<const Event> events, BlockPosition start) {
  guesser_.begin_block();
  for (const Event& event : events) {
    const EventRow row = row_of(event, start);
    EventRow& guess = guesser_.guess(index_of(event.kind));
    std::uint64_t changed = 0;
    for (std::size_t i = 0; i < row.size(); ++i) changed |= std::uint64_t{row[i] != guess[i]} << i;
    column_.push_back(static_cast<char>(event.kind));
    append_varint(column_, changed);
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (row[i] != guess[i]) append_varint(column_, zigzag(row[i] - guess[i]));
    }
    column_.append(event.name.data(), row[kMemberNameLength]);
    guess = row;
  }
}

}  // namespace pagegrind::pgt
