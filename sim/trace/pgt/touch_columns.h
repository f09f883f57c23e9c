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
  kTouchColumnCount,
};

}  // namespace pagegrind::pgt
