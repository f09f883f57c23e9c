#include "sim/trace/pgt/event_decoder.h"

#include <algorithm>
#include <bit>

#include "sim/io/error.h"
#include "sim/trace/detail.h"
#include "sim/trace/pgt/format.h"
#include "sim/trace/pgt/wire_reader.h"

namespace pagegrind::pgt {
namespace {

std::uint32_t member_up_to(std::uint64_t value, std::uint64_t limit, std::string_view what) {
  if (value > limit) throw Error("an event's {} is {}, and the limit is {}", what, value, limit);
  return static_cast<std::uint32_t>(value);
}

// `passed` is the position of the block's previous event, and becomes this one's.
std::uint32_t position_from(std::uint64_t place, std::size_t count, std::size_t& passed) {
  const std::uint64_t position = place == 0 ? count : place - 1;
  if (position < passed || position > count) throw Error("an event is out of its place");
  passed = position;
  return place == 0 ? BlockPosition::kEnd : static_cast<std::uint32_t>(position);
}

Event event_from(EventKind kind, const EventRow& row) {
  const auto narrow = [&](EventMember member, std::string_view what) {
    return member_up_to(row[member], UINT32_MAX, what);
  };
  return {.kind = kind,
          .space = SpaceId{member_up_to(row[kMemberSpace], kMaxSpaces - 1, "address space")},
          .address = row[kMemberAddress],
          .length = Bytes{row[kMemberLength]},
          .destination = row[kMemberDestination],
          .file = FileId{narrow(kMemberFile, "file")},
          .offset = Bytes{row[kMemberOffset]},
          .number = narrow(kMemberNumber, "number"),
          .flags = narrow(kMemberFlags, "flags"),
          .site = SiteId{narrow(kMemberSite, "site")}};
}

}  // namespace

void require_ranges_fit(const Event& event) {
  const Address room = ~std::max({event.address, event.destination, event.offset.count});
  if (event.length != Bytes{} && event.length.count - 1 > room) {
    throw Error("an event's range passes the end of the address space");
  }
  if (event.kind == EventKind::kFork) member_up_to(event.number, kMaxSpaces - 1, "address space");
}

void EventDecoder::decode(std::size_t count, Detail detail, TraceBlock& block) {
  guesser_.begin_block();
  const std::size_t basic = block.events.size();
  std::size_t accesses = 0;
  std::size_t touches = 0;
  for (; count > 0; --count) {
    const auto kind = static_cast<EventKind>(take_octet(columns_[0]));
    const EventRow& row = take_row(index_of(kind));
    const Octets name = take_octets(
        columns_[0], member_up_to(row[kMemberNameLength], kMaxEventName, "name's length"));
    const BlockPosition position{
        position_from(row[kMemberAccesses], block.accesses.size(), accesses),
        position_from(row[kMemberTouches], block.touches.size(), touches)};
    if (kind > kLastEventKind || detail_of(kind) > detail) continue;
    Event& event = block.events.emplace_back(event_from(kind, row));
    if (event.is_basic()) throw Error("a basic event is among the detail events");
    require_ranges_fit(event);
    event.name.assign(name.begin(), name.end());
    event.position = position;
  }
  std::rotate(block.events.begin(), block.events.begin() + static_cast<std::ptrdiff_t>(basic),
              block.events.end());
}

const EventRow& EventDecoder::take_row(std::uint8_t kind) {
  EventRow& row = guesser_.guess(kind);
  for (std::uint64_t changed = take_varint(columns_[0]); changed != 0; changed &= changed - 1) {
    const std::uint64_t difference = unzigzag(take_varint(columns_[0]));
    // A later release may know more members.
    const auto member = static_cast<std::size_t>(std::countr_zero(changed));
    if (member < row.size()) row[member] += difference;
  }
  return row;
}

}  // namespace pagegrind::pgt
