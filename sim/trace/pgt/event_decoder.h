// Turns a batch's column of detail events back into events.
#pragma once

#include <array>
#include <string_view>

#include "sim/trace/pgt/event_members.h"
#include "sim/trace/trace.h"

namespace pagegrind::pgt {

class EventDecoder {
 public:
  // Takes `count` events off the column, and puts those that `detail` covers before the block's
  // basic ones. The block has its accesses and touches. Throws Error if an event is malformed.
  void decode(std::size_t count, Detail detail, TraceBlock& block);

  std::array<std::string_view, 1>& columns() { return columns_; }

 private:
  const EventRow& take_row(std::uint8_t kind);

  EventGuesser guesser_;
  std::array<std::string_view, 1> columns_;
};

// Throws Error if the event's range or extent passes 2^64.
void require_ranges_fit(const Event& event);

}  // namespace pagegrind::pgt
