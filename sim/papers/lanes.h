// The places in a convoy. See convoy.h.
#pragma once

#include <cstddef>
#include <cstdint>

#include "sim/settings/settings.h"

namespace pagegrind {

// The dirty bits of a page in all lanes fill one word.
inline constexpr std::size_t kMaxLanes = 8;
inline constexpr std::size_t kMaxLaneSubpages = 8;

// A bit for each lane. It is no byte, since a compiler must take a store of one to change anything.
using LaneSet = std::uint16_t;

struct Lane {
  std::size_t index = 0;

  LaneSet bit() const { return static_cast<LaneSet>(1U << index); }
};

inline bool fits_a_lane(const Settings& settings) {
  return !settings.model.is_linux && settings.late_writebacks == LateWritebacks::kFault &&
         settings.page_size / settings.subpage_size <= kMaxLaneSubpages;
}

}  // namespace pagegrind
