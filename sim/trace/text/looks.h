// What the columns of a sample look like. It is the evidence for and against each way to read it.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace pagegrind {

// A quality holds if nine cells in ten have it, so that a damaged line changes nothing.
inline bool nearly_all(std::size_t some, std::size_t all) {
  return all > 0 && some * 10 >= all * 9;
}

struct ColumnLooks {
  std::size_t cells = 0;
  std::size_t decimals = 0;                            // whole numbers of digits alone
  std::size_t lettered = 0;                            // hex numbers with 0x or a letter
  std::size_t prefixed = 0;                            // those of them with 0x
  std::size_t fractions = 0;                           // as 0.25 is
  std::size_t operations = 0;                          // usual words such as R and store
  std::size_t runs = 0;                                // stretches of one value
  std::size_t falls = 0;                               // numbers below the one before
  std::size_t longest = 0;                             // in characters
  std::unordered_map<std::string, std::size_t> words;  // how often each stands, in lower case
  std::vector<std::uint64_t> values;  // the whole numbers, in the radix that they show
  std::uint64_t least = 0;
  std::uint64_t most = 0;
  bool is_binary = false;  // long strings of 0 and 1

  std::size_t distinct() const { return words.size(); }
  std::size_t count(const std::string& word) const {
    return words.contains(word) ? words.at(word) : 0;
  }
  bool is_hex() const { return lettered * 10 > cells && nearly_all(decimals + lettered, cells); }
  bool is_decimal() const { return !is_hex() && !is_binary && nearly_all(decimals, cells); }
  bool is_whole() const { return is_hex() || is_binary || is_decimal(); }
  bool is_numeric() const { return is_whole() || nearly_all(decimals + fractions, cells); }
  bool is_prefixed() const { return nearly_all(prefixed, cells); }
  // Rarer operations may go by words that are not usual.
  bool is_operation() const { return operations * 2 > cells; }
  bool is_flag() const { return is_decimal() && most <= 1; }

  template <class Test>
  bool mostly(Test test) const {
    return nearly_all(static_cast<std::size_t>(std::ranges::count_if(values, test)), cells);
  }
  bool multiples_of(std::uint64_t unit) const {
    return mostly([unit](std::uint64_t value) { return value % unit == 0; });
  }

  // As times do. One fall is allowed in any case, for two files that were joined.
  bool never_falls() const { return is_numeric() && falls <= std::max<std::size_t>(1, cells / 10); }
  // It rises often enough to be a time or a row's number, and so hardly a place.
  bool is_clock() const { return is_numeric() && distinct() >= 4 && falls * 10 < cells; }
  // A few values that come again and again, as those of processes and devices do.
  bool is_label() const { return distinct() >= 2 && distinct() <= 64 && cells >= 2 * distinct(); }
  // Such labels, if they are few or take turns in long runs. Counts of instructions scatter.
  bool may_be_owners() const { return is_label() && (distinct() <= 4 || runs * 2 < cells); }
  // Powers of two and multiples of 8, as the sizes of accesses and requests are.
  bool looks_like_sizes() const;
};

class TableLooks {
 public:
  static constexpr std::size_t kMaxColumns = 32;

  // Each row runs to a line end. The delimiter is one that Cells takes.
  TableLooks(std::span<const std::string_view> rows, char delimiter);

  // By its number from 1. A column that no row reaches has no cells.
  const ColumnLooks& operator[](std::size_t number) const;

  std::size_t rows() const { return widths_.size(); }
  // The count of cells in each row.
  std::span<const std::size_t> widths() const { return widths_; }
  std::size_t least_width() const { return std::ranges::min(widths_); }
  std::size_t most_width() const { return std::ranges::max(widths_); }
  bool is_ragged() const { return least_width() < most_width(); }
  // That which all rows reach but the shortest tenth.
  std::size_t usual_width() const;
  bool has_binary() const { return std::ranges::any_of(columns_, &ColumnLooks::is_binary); }

 private:
  std::vector<ColumnLooks> columns_;
  std::vector<std::size_t> widths_;
};

// How many digits of these addresses, which were read as hex, could have been a letter and are not.
// Each has about three chances in five. It is 0 if the addresses do have letters.
std::size_t missed_letters(std::span<const std::uint64_t> addresses);
// So many are too many for chance.
inline constexpr std::size_t kTellingMissedLetters = 10;

}  // namespace pagegrind
