// Turns the columns of a batch back into touches.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "sim/base/touch.h"
#include "sim/trace/pgt/touch_columns.h"

namespace pagegrind::pgt {

class TouchDecoder {
 public:
  // Replaces `touches` with one block's, off the front of the columns. Throws Error if they are
  // malformed.
  void decode(const BlockLayout& layout, std::span<const Access> accesses,
              std::vector<Touch>& touches);

  std::array<std::string_view, kTouchColumnCount>& columns() { return columns_; }

 private:
  Touch take_named_page();
  Touch take_page_of_access(std::uint32_t source, std::span<const Access>& rest);

  std::array<std::string_view, kTouchColumnCount> columns_;
  std::vector<Touch> pages_;
  std::uint64_t last_new_page_ = 0;
};

}  // namespace pagegrind::pgt
