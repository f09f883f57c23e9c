// Turns accesses into the columns of a batch.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <span>
#include <string>

#include "sim/base/access.h"
#include "sim/trace/pgt/columns.h"
#include "sim/trace/pgt/format.h"

namespace pagegrind::pgt {

class ColumnEncoder {
 public:
  explicit ColumnEncoder(std::uint32_t set_bits) : history_(set_bits) {}

  // Appends at most kMaxBlockAccesses to the columns.
  BlockLayout encode(std::span<const Access> accesses);

  std::array<std::string, kColumnCount>& columns() { return columns_; }
  std::uint64_t writes() const { return writes_; }

 private:
  struct KnownPage {
    std::uint64_t last_step;
    PageIndex index;
    std::uint32_t last_line;
  };

  bool put_victim(const Access& write, const Access& next);
  void put_step(const Access& access, bool has_victim);
  void put_index(PageIndex index);
  void put_byte(Column column, std::uint64_t value) {
    columns_[column].push_back(static_cast<char>(value));
  }
  void put_varint(Column column, std::uint64_t value);

  std::array<std::string, kColumnCount> columns_;
  absl::flat_hash_map<PageKey, KnownPage, PageHash> pages_;
  SetHistory history_;
  std::uint64_t steps_ = 0;
  std::uint64_t last_new_page_ = 0;
  std::uint64_t writes_ = 0;
};

}  // namespace pagegrind::pgt
