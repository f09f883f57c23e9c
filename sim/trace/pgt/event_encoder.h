// Turns the events that are not basic into a column of a batch.
#pragma once

#include <span>
#include <string>

#include "sim/trace/pgt/event_members.h"

namespace pagegrind::pgt {

class EventEncoder {
 public:
  // The events of one block, which begins at `start` in the terms of their positions.
  void encode(std::span<const Event> events, BlockPosition start);

  std::string& column() { return column_; }

 private:
  EventGuesser guesser_;
  std::string column_;
};

}  // namespace pagegrind::pgt
