// Appends to a column with one plain store for each byte, and without a branch.
#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "sim/trace/pgt/columns.h"

namespace pagegrind::pgt {

class ColumnFiller {
 public:
  // Nothing else may use the column while this lives. Each call of put() counts toward `most`.
  ColumnFiller(std::string& column, std::size_t most) : column_(column) {
    column.resize(column.size() + most);
    next_ = column.data() + column.size() - most;
  }
  ColumnFiller(const ColumnFiller&) = delete;
  ~ColumnFiller() { column_.resize(next_ - column_.data()); }

  void put(std::uint64_t byte, bool is_wanted = true) {
    *next_ = static_cast<char>(byte);
    next_ += is_wanted ? 1 : 0;
  }

 private:
  std::string& column_;
  char* next_;
};

// Fills the three columns of a page's index, which come one after the other.
class IndexFiller {
 public:
  IndexFiller(std::span<std::string> columns, std::size_t most)
      : low_(columns[0], most), middle_(columns[1], most), high_(columns[2], most) {}

  void put(PageIndex index, bool is_wanted = true) {
    low_.put(index, is_wanted);
    middle_.put(index >> 8, is_wanted);
    high_.put(index >> 16, is_wanted);
  }

 private:
  ColumnFiller low_, middle_, high_;
};

}  // namespace pagegrind::pgt
