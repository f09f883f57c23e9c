// Turns touches into the columns of a batch.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <span>
#include <string>

#include "sim/base/touch.h"
#include "sim/trace/pgt/touch_columns.h"

namespace pagegrind::pgt {

class TouchEncoder {
 public:
  // Appends at most kMaxBlockTouches to the columns. True if they have offsets.
  bool encode(std::span<const Touch> touches);

  std::array<std::string, kTouchColumnCount>& columns() { return columns_; }

 private:
  void put_byte(TouchColumn column, std::uint64_t value) {
    columns_[column].push_back(static_cast<char>(value));
  }

  std::array<std::string, kTouchColumnCount> columns_;
  absl::flat_hash_map<PageKey, PageIndex, PageHash> pages_;
  std::uint64_t last_new_page_ = 0;
};

}  // namespace pagegrind::pgt
