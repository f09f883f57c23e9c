#include "sim/trace/text/looks.h"

#include <bit>
#include <charconv>
#include <set>

#include "sim/base/text.h"
#include "sim/trace/text/cells.h"
#include "sim/trace/text/operations.h"

namespace pagegrind {
namespace {

std::optional<std::uint64_t> whole_decimal(std::string_view cell) {
  return parse_digits(cell.ends_with(".0") ? cell.substr(0, cell.size() - 2) : cell);
}

std::optional<std::uint64_t> long_binary(std::string_view cell) {
  constexpr std::size_t kLeastBits = 8;
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(cell.data(), cell.data() + cell.size(), value, 2);
  if (cell.size() < kLeastBits || error != std::errc{} || end != cell.data() + cell.size())
    return {};
  return value;
}

std::optional<std::uint64_t> whole_in(const ColumnLooks& looks, std::string_view cell) {
  if (looks.is_binary) return long_binary(cell);
  // Where 0x marks every hex number, the others are decimal.
  const bool is_hex = looks.is_hex() && (looks.prefixed < looks.lettered || cell.starts_with("0x"));
  return is_hex ? parse_hex(cell) : whole_decimal(cell);
}

void count_kind(ColumnLooks& looks, std::string_view cell) {
  if (whole_decimal(cell)) {
    ++looks.decimals;
  } else if (parse_hex(cell)) {
    ++looks.lettered;
    looks.prefixed += cell.starts_with("0x") ? 1 : 0;
  } else if (parse_real(cell)) {
    ++looks.fractions;
  } else if (is_usual_operation(cell)) {
    ++looks.operations;
  }
}

ColumnLooks looks_of(std::span<const std::string> cells) {
  ColumnLooks looks{.cells = cells.size()};
  for (std::size_t i = 0; i < cells.size(); ++i) {
    count_kind(looks, cells[i]);
    ++looks.words[cells[i]];
    looks.runs += i == 0 || cells[i] != cells[i - 1] ? 1 : 0;
    looks.longest = std::max(looks.longest, cells[i].size());
  }
  // A person may write 00001000 and 00010000 in hex, but not many such numbers.
  const auto binaries =
      std::ranges::count_if(cells, [](const auto& cell) { return long_binary(cell).has_value(); });
  looks.is_binary =
      looks.distinct() >= 6 && nearly_all(static_cast<std::size_t>(binaries), cells.size());
  double last = 0;
  for (const std::string& cell : cells) {
    const auto whole = whole_in(looks, cell);
    if (whole) looks.values.push_back(*whole);
    const double value = whole ? static_cast<double>(*whole) : parse_real(cell).value_or(last);
    looks.falls += value < last ? 1 : 0;
    last = value;
  }
  if (!looks.values.empty()) {
    looks.least = std::ranges::min(looks.values);
    looks.most = std::ranges::max(looks.values);
  }
  return looks;
}

bool has_hex_letter(std::uint64_t value) {
  for (; value != 0; value >>= 4) {
    if ((value & 15) > 9) return true;
  }
  return false;
}

}  // namespace

bool ColumnLooks::looks_like_sizes() const {
  constexpr std::uint64_t kLargestUsualSize = 1U << 26;
  const auto round = std::ranges::count_if(values, [](std::uint64_t size) {
    return std::has_single_bit(size) || (size > 0 && size % 8 == 0);
  });
  return is_decimal() && most <= kLargestUsualSize && round * 4 >= std::ssize(values) * 3;
}

TableLooks::TableLooks(std::span<const std::string_view> rows, char delimiter) {
  std::vector<std::vector<std::string>> columns;
  for (const std::string_view row : rows) {
    std::size_t width = 0;
    Cells cells(row.data(), delimiter);
    for (std::size_t index = 0; !cells.done(); ++index) {
      const std::string_view cell = without_label(cells.next());
      if (cell.empty()) continue;
      width = index + 1;
      if (index >= kMaxColumns) continue;
      if (index >= columns.size()) columns.resize(index + 1);
      columns[index].push_back(lower_case(cell));
    }
    widths_.push_back(width);
  }
  for (const auto& cells : columns) columns_.push_back(looks_of(cells));
}

const ColumnLooks& TableLooks::operator[](std::size_t number) const {
  static const ColumnLooks kAbsent;
  return number - 1 < columns_.size() ? columns_[number - 1] : kAbsent;
}

std::size_t TableLooks::usual_width() const {
  std::vector<std::size_t> sorted = widths_;
  std::ranges::sort(sorted);
  return sorted[std::min(sorted.size() - 1, std::max<std::size_t>(1, sorted.size() / 10))];
}

// Only the digits within a page count, and no zero does, because people who write addresses by hand
// choose round ones. A digit counts once, however many addresses share it and all before it.
std::size_t missed_letters(std::span<const std::uint64_t> addresses) {
  const auto lettered = static_cast<std::size_t>(std::ranges::count_if(addresses, has_hex_letter));
  if (lettered * 50 > addresses.size()) return 0;
  std::set<std::pair<int, std::uint64_t>> digits;
  for (const std::uint64_t address : addresses) {
    for (const int shift : {0, 4, 8}) {
      if ((address >> shift & 15) != 0) digits.emplace(shift, address >> shift);
    }
  }
  // A damaged line may have a letter, but so may one address among few.
  return digits.size() > 20 * lettered ? digits.size() : 0;
}

}  // namespace pagegrind
