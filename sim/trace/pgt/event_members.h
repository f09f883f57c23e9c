// An event as a row of numbers. The coding of detail events knows nothing more of them, so a new
// kind needs no change to it, and a new member is one more number here.
#pragma once

#include <array>
#include <cstdint>

#include "sim/base/event.h"

namespace pagegrind::pgt {

// The members that change most often come first.
enum EventMember : std::uint8_t {
  kMemberAccesses,  // its position plus 1, or 0 at the block's end
  kMemberTouches,   // the same
  kMemberAddress,
  kMemberLength,
  kMemberOffset,
  kMemberSite,
  kMemberFile,
  kMemberNumber,
  kMemberFlags,
  kMemberSpace,
  kMemberDestination,
  kMemberNameLength,
  kEventMemberCount,
};

using EventRow = std::array<std::uint64_t, kEventMemberCount>;

// An event is stored as its difference from a guess, which both sides make alike.
class EventGuesser {
 public:
  // The last event of the same kind, at the position of the block's previous event.
  EventRow& guess(std::uint8_t kind) {
    EventRow& row = rows_[kind];
    row[kMemberAccesses] = previous_ != nullptr ? (*previous_)[kMemberAccesses] : 0;
    row[kMemberTouches] = previous_ != nullptr ? (*previous_)[kMemberTouches] : 0;
    previous_ = &row;
    return row;
  }
  void begin_block() { previous_ = nullptr; }

 private:
  std::array<EventRow, UINT8_MAX + 1> rows_{};
  const EventRow* previous_ = nullptr;
};

}  // namespace pagegrind::pgt
