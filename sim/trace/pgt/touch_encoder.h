// Turns touches into the columns of a batch.
#pragma once

#include <span>
#include <string>

#include "sim/base/touch.h"
#include "sim/trace/pgt/page_indexer.h"
#include "sim/trace/pgt/touch_columns.h"

namespace pagegrind::pgt {

class TouchEncoder {
 public:
  // Appends at most kMaxBlockTouches to the columns. True if they have offsets. It may refer to the
  // accesses, which are all of the same block's or none.
  bool encode(std::span<const Touch> touches, std::span<const Access> accesses);

  std::array<std::string, kTouchColumnCount>& columns() { return columns_; }

 private:
  std::uint32_t put_gap(std::size_t gap);
  std::uint32_t put_name(PageKey key);
  void put_byte(TouchColumn column, std::uint64_t value) {
    columns_[column].push_back(static_cast<char>(value));
  }

  std::array<std::string, kTouchColumnCount> columns_;
  PageIndexer indexer_;
  std::uint64_t last_new_page_ = 0;
};

}  // namespace pagegrind::pgt
