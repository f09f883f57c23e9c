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
  void add_page(PageKey key);

  std::array<std::string, kTouchColumnCount> columns_;
  PageIndexer indexer_;
  std::uint64_t last_new_page_ = 0;
};

}  // namespace pagegrind::pgt
