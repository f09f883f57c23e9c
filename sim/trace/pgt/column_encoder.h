// Turns accesses into the columns of a batch.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "sim/base/access.h"
#include "sim/trace/pgt/columns.h"
#include "sim/trace/pgt/format.h"
#include "sim/trace/pgt/page_indexer.h"

namespace pagegrind::pgt {

class ColumnEncoder {
 public:
  ColumnEncoder(std::uint32_t set_bits, bool finds_victims)
      : history_(set_bits), finds_victims_(finds_victims) {}

  // Appends at most kMaxBlockAccesses to the columns.
  BlockLayout encode(std::span<const Access> accesses);

  std::array<std::string, kColumnCount>& columns() { return columns_; }
  std::uint64_t writes() const { return writes_; }

 private:
  struct KnownPage {
    std::uint64_t last_step;
    std::uint32_t last_line;
  };

  void put_steps(std::span<const Access> accesses);
  std::optional<std::uint32_t> age_of_victim(const Access& write, const Access& next);
  PageIndex add_page(PageKey key);
  void put_varint(Column column, std::uint64_t value);

  std::array<std::string, kColumnCount> columns_;
  PageIndexer indexer_;
  std::vector<KnownPage> pages_{1};  // by index
  SetHistory history_;
  bool finds_victims_;
  std::uint64_t steps_ = 0;
  std::uint64_t last_new_page_ = 0;
  std::uint64_t writes_ = 0;
};

}  // namespace pagegrind::pgt
