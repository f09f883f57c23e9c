// Turns the columns of a batch back into accesses.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "sim/base/access.h"
#include "sim/trace/pgt/columns.h"
#include "sim/trace/pgt/format.h"
#include "sim/trace/pgt/wire_reader.h"

namespace pagegrind::pgt {

class ColumnDecoder {
 public:
  explicit ColumnDecoder(std::uint32_t set_bits = 0) : history_(set_bits) {}

  // Takes one block's accesses off the front of the columns. Throws Error if they are malformed.
  void decode(const BlockLayout& layout, std::vector<Access>& accesses);

  std::array<std::string_view, kColumnCount>& columns() { return columns_; }
  std::uint64_t writes() const { return writes_; }

 private:
  struct Page {
    Address last_line;  // its address
    SpaceId space;
  };
  struct Victim {
    std::uint32_t age;
    PageIndex page;
    Access* place;
  };

  Octets take(Column column, std::size_t count) { return take_octets(columns_[column], count); }
  std::uint64_t take_varint(Column column) { return pgt::take_varint(columns_[column]); }
  void take_named_pages(std::size_t count);
  PageIndex take_new_page();
  void run_steps(Octets codes, Octets lines, Bytes size, Access* out);
  void place_victims(std::size_t count);
  void take_extents(const BlockLayout& layout, std::span<Access> accesses);

  std::array<std::string_view, kColumnCount> columns_;
  std::vector<Page> pages_{Page{}};
  std::array<PageIndex, kMaxDistance + 1> recent_{};  // of the latest steps, oldest first
  SetHistory history_;
  std::uint64_t last_new_page_ = 0;
  std::uint64_t writes_ = 0;

  // Of one block. Each has a spare element, for the steps that follow its last.
  std::vector<PageIndex> named_;
  std::vector<Victim> victims_;
};

}  // namespace pagegrind::pgt
