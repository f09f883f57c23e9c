// Turns the columns of a batch back into touches.
#pragma once

#include <string_view>
#include <vector>

#include "sim/base/touch.h"
#include "sim/trace/pgt/touch_columns.h"

namespace pagegrind::pgt {

class TouchDecoder {
 public:
  // Takes one block's touches off the front of the columns. Throws Error if they are malformed.
  void decode(const BlockLayout& layout, std::vector<Touch>& touches);

  std::array<std::string_view, kTouchColumnCount>& columns() { return columns_; }

 private:
  std::array<std::string_view, kTouchColumnCount> columns_;
  std::vector<Touch> pages_;
  std::uint64_t last_new_page_ = 0;
};

}  // namespace pagegrind::pgt
