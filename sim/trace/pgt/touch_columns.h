// The columns that hold a batch's touches. docs/pgt.md defines them.
#pragma once

#include <cstdint>

#include "sim/trace/pgt/columns.h"

namespace pagegrind::pgt {

enum TouchColumn : std::uint8_t {
  kTouchCodes,
  kTouchEighths,
  kTouchIndexLow,
  kTouchIndexMiddle,
  kTouchIndexHigh,
  kTouchNewPages,
  kTouchOffsets,
  kTouchGaps,
  kTouchColumnCount,
};

// A touch's code has its kind in the bits of kKindMask, and above them where its page comes from:
// from an index, from the touch that many back, or from the access after a gap.
inline constexpr int kTouchSourceShift = 2;
inline constexpr std::uint32_t kNamedTouch = 0;
inline constexpr std::uint32_t kMaxTouchDistance = 15;
inline constexpr std::uint32_t kNoGap = 16;
inline constexpr std::uint32_t kLongGap = 63;  // its length is in kTouchGaps

}  // namespace pagegrind::pgt
