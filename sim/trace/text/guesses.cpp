#include "sim/trace/text/guesses.h"

#include <fmt/core.h>

#include <algorithm>

#include "sim/base/text.h"
#include "sim/trace/formats/csv.h"
#include "sim/trace/text/cells.h"
#include "sim/trace/text/operations.h"

namespace pagegrind {
namespace {

constexpr std::size_t kMostGuessedColumns = 16;
constexpr std::size_t kMostGuesses = 48;
constexpr std::size_t kListWidth = 6;  // a row of so many numbers may be a list of places
constexpr std::uint64_t kUsualPageBytes = 4096;

// A guess is put together from a place and its length, an operation and an address space.
struct Part {
  Guess guess;
  std::vector<std::size_t> columns;  // that it uses
};
using Parts = std::vector<Part>;

// Every part of the one list with every part of the other that uses other columns.
Parts combined(const Parts& ones, const Parts& others) {
  const auto add = [](std::string& text, std::string_view between, const std::string& more) {
    if (!more.empty()) text.append(between).append(more);
  };
  Parts both;
  for (const Part& one : ones) {
    for (const Part& other : others) {
      if (std::ranges::find_first_of(one.columns, other.columns) != one.columns.end()) continue;
      Part& part = both.emplace_back(one);
      add(part.guess.meaning, ", ", other.guess.meaning);
      add(part.guess.columns, ",", other.guess.columns);
      part.guess.weight += other.guess.weight;
      part.columns.insert(part.columns.end(), other.columns.begin(), other.columns.end());
    }
  }
  std::ranges::stable_sort(both, std::greater(),
                           [](const Part& part) { return part.guess.weight; });
  both.resize(std::min(both.size(), kMostGuesses));
  return both;
}

Part part_of(std::size_t column, std::string_view role, std::string_view meaning, int weight,
             unsigned radix = 0) {
  return {{fmt::format("column {} {}", column, meaning), fmt::format("{}={}", role, column), radix,
           weight},
          {column}};
}

// Only such a word can be printed in a flag that needs no quotes.
bool is_plain_word(std::string_view word) {
  return word.size() <= 16 &&
         word.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789_-") == std::string_view::npos;
}

std::vector<std::string_view> sorted_words(const ColumnLooks& looks) {
  std::vector<std::string_view> words;
  for (const auto& entry : looks.words) words.emplace_back(entry.first);
  std::ranges::sort(words);
  return words;
}

// Whether digits that show no letter could yet be hex addresses.
bool may_be_hex(const ColumnLooks& looks) {
  std::vector<std::uint64_t> as_hex;
  for (const auto& entry : looks.words) as_hex.push_back(parse_hex(entry.first).value_or(0));
  return std::ranges::max(as_hex) >= kUsualPageBytes &&
         missed_letters(as_hex) < kTellingMissedLetters;
}

class Guesser {
 public:
  Guesser(const TableLooks& table, bool is_whole_file)
      : table_(table), is_whole_file_(is_whole_file) {
    for (std::size_t number = 1; number <= kMostGuessedColumns; ++number) {
      if (nearly_all(table[number].cells, table.rows())) columns_.push_back(number);
    }
    for (const std::size_t number : columns_) {
      const ColumnLooks& looks = table[number];
      has_hex_ |= looks.is_hex() || looks.is_binary;
      has_words_ |= looks.is_operation();
      if (looks.is_whole() && !looks.is_clock()) largest_ = std::max(largest_, looks.most);
    }
  }

  Parts guesses() const { return combined(combined(places(), operations()), spaces()); }

 private:
  Parts places() const {
    Parts all;
    const auto add = [&](const Part& place, const Parts& lengths) {
      std::ranges::move(combined({place}, lengths), std::back_inserter(all));
    };
    for (const std::size_t number : columns_) {
      const ColumnLooks& looks = table_[number];
      if (looks.is_operation() || looks.is_flag()) continue;
      const int weight = weight_as_place(looks);
      if (looks.is_binary) {
        add(part_of(number, "address", "a binary address", weight + 2, 2), sizes(0));
        add(part_of(number, "page", "a binary page number", weight - 2, 2), {{}});
      } else if (looks.is_hex()) {
        add(part_of(number, "address", "a hex address", weight + 2, 16), sizes(0));
        add(part_of(number, "page", "a hex page number", weight - 6, 16), {{}});
      } else if (looks.is_decimal()) {
        add_decimal_places(add, number, weight - (has_hex_ ? 6 : 0));
      } else if (!looks.is_numeric() && looks.distinct() > 2 && looks.distinct() < looks.cells) {
        add(part_of(number, "key", "a key", weight + (has_hex_ ? -6 : 1)), {{}});
      }
    }
    return all;
  }

  int weight_as_place(const ColumnLooks& looks) const {
    if (columns_.size() == 1) return 2;
    if (looks.cells > 1 && looks.distinct() == 1) return -4;
    if (looks.is_clock()) return -4;
    if (!looks.is_whole() || looks.most == largest_) return 2;
    return looks.is_label() && (looks.looks_like_sizes() || looks.distinct() <= 4) ? -4 : 1;
  }

  // Addresses are aligned and span pages. Page numbers are not aligned. Sectors come with a length.
  template <class Add>
  void add_decimal_places(const Add& add, std::size_t number, int weight) const {
    const ColumnLooks& looks = table_[number];
    const bool aligned = looks.multiples_of(64) || (looks.multiples_of(4) && looks.distinct() >= 4);
    const int as_address = looks.most < kUsualPageBytes ? -6 : static_cast<int>(aligned);
    add(part_of(number, "page", "a page number", weight + (aligned ? -4 : 1)), {{}});
    add(part_of(number, "address", "a decimal address", weight + as_address, 10), sizes(0));
    if (may_be_hex(looks)) {
      add(part_of(number, "address", "a hex address", weight - 1, 16), sizes(0));
    }
    const bool as_bytes = looks.multiples_of(kSectorSize.count);
    add(part_of(number, "sector", "a sector", weight - (as_bytes ? 4 : 0)), sizes(-6, true));
  }

  Parts sizes(int weight_without, bool of_sectors = false) const {
    Parts all{{{.weight = weight_without}}};
    for (const std::size_t number : columns_) {
      const ColumnLooks& looks = table_[number];
      if (!looks.is_decimal() || looks.is_flag() || looks.is_clock() ||
          looks.most > kMaxAccessSize.count) {
        continue;
      }
      const int weight = looks.looks_like_sizes() ? 1 : -4;
      if (!of_sectors || looks.multiples_of(kSectorSize.count)) {
        all.push_back(part_of(number, "size", "its size in bytes", weight));
      } else {
        all.push_back(part_of(number, "sectors", "a count of sectors", weight));
      }
    }
    return all;
  }

  Parts operations() const {
    Parts all;
    if (!has_words_) all.push_back({{.meaning = "all reads"}});
    for (const std::size_t number : columns_) {
      const ColumnLooks& looks = table_[number];
      if (looks.is_operation()) {
        all.push_back(operation_by_words(number));
      } else if (!has_words_) {
        add_coded_operations(all, number);
      }
    }
    return all;
  }

  Part operation_by_words(std::size_t number) const {
    std::vector<std::string_view> others = sorted_words(table_[number]);
    std::erase_if(others,
                  [](auto word) { return is_usual_operation(word) || !is_plain_word(word); });
    Part part = part_of(number, "op", "the operation", 0);
    if (!others.empty() && others.size() <= 4) {
      part.guess.meaning += fmt::format(" (leaving out {})", join(others));
      part.guess.columns += ",skip=" + join(others, "+");
    }
    return part;
  }

  void add_coded_operations(Parts& all, std::size_t number) const {
    const ColumnLooks& looks = table_[number];
    std::vector<std::string_view> words = sorted_words(looks);
    int weight = looks.is_flag() || !looks.is_numeric() ? 1 : -1;
    if (looks.is_decimal() && looks.least == 0 && looks.most == 2) {
      all.push_back(part_of(number, "op", "0 for a read, 1 a write or 2 a fetch", 0));
      all.push_back(part_of(number, "op", "0 for a read, 1 a write or 2 no access", 0));
      all.back().guess.columns += ",skip=2";
    }
    // The other value may yet come.
    if (looks.is_flag() && words.size() == 1 && !is_whole_file_) weight = -2;
    if (looks.is_flag() && (words.size() > 1 || !is_whole_file_)) words = {"0", "1"};
    if (words.size() != 2 || !std::ranges::all_of(words, is_plain_word) || looks.most > 2) return;
    for (const std::size_t write : {1U, 0U}) {
      Part& part = all.emplace_back(
          part_of(number, "op", fmt::format("{} for a write", words[write]), weight--));
      part.guess.columns += fmt::format(",read={},write={}", words[1 - write], words[write]);
    }
  }

  Parts spaces() const {
    constexpr std::uint64_t kAboveOwners = 100'000'000;
    Parts all{{}};
    for (const std::size_t number : columns_) {
      const ColumnLooks& looks = table_[number];
      if (looks.is_operation() || looks.fractions > 0 || looks.is_hex() ||
          looks.most >= kAboveOwners || (looks.looks_like_sizes() && looks.most >= 4)) {
        continue;
      }
      const bool others_may_come = !is_whole_file_ && looks.distinct() == 1 && looks.is_decimal();
      if (looks.is_label() || others_may_come) {
        all.push_back(part_of(number, "space", "the process or device",
                              looks.is_label() && looks.distinct() * 4 <= looks.cells ? 1 : -1));
      }
    }
    return all;
  }

  const TableLooks& table_;
  bool is_whole_file_;
  std::vector<std::size_t> columns_;  // that nearly every row has
  bool has_hex_ = false;
  bool has_words_ = false;
  std::uint64_t largest_ = 0;
};

std::size_t telling_columns(const TableLooks& table) {
  std::size_t count = 0;
  for (std::size_t number = 1; number <= kMostGuessedColumns; ++number) {
    const ColumnLooks& looks = table[number];
    const bool is_full = nearly_all(looks.cells, table.rows());
    count += is_full && (looks.is_whole() || looks.is_operation()) ? 1 : 0;
  }
  return count;
}

bool has_operations(const TableLooks& table) {
  for (std::size_t number = 1; number <= kMostGuessedColumns; ++number) {
    if (table[number].is_operation()) return true;
  }
  return false;
}

std::vector<std::string_view> texts_of(std::span<const SampleLine> lines) {
  std::vector<std::string_view> texts;
  for (const SampleLine& line : lines) texts.emplace_back(line.text);
  return texts;
}

// The lines at the top that have no number, or fewer cells than the rest.
std::size_t count_header_lines(std::span<const std::string_view> rows) {
  const TableLooks all(rows, Cells::kFields);
  // A few counts may stand above one long list.
  const bool ends_in_list = rows.size() <= kListWidth && all.widths().back() >= kListWidth;
  const std::size_t usual = ends_in_list ? kListWidth : all.usual_width();
  std::size_t count = 0;
  while (
      count < kMaxTitleLines && count + 1 < rows.size() &&
      (all.widths()[count] < usual ||
       telling_columns(TableLooks(rows.subspan(count, 1), Cells::kFields)) <
           std::min<std::size_t>(2, telling_columns(TableLooks(rows.last(1), Cells::kFields))))) {
    ++count;
  }
  return count;
}

Parts list_guesses(const TableLooks& table) {
  if (table[1].is_hex() || table[2].is_hex()) {
    return {{{"every number a hex address", "address=every", 16}},
            {{"every number a hex page number", "page=every", 16}}};
  }
  return {{{"every number a page number", "page=every"}},
          {{"every number a decimal address", "address=every", 10}}};
}

}  // namespace

std::optional<std::vector<SampleLine>> parted_at_colons(std::span<const SampleLine> lines) {
  const auto has_colon = [](const SampleLine& line) { return mentions(line.text, ":"); };
  if (std::ranges::count_if(lines, has_colon) * 2 <= std::ssize(lines)) return {};
  std::vector<SampleLine> parted(lines.begin(), lines.end());
  for (SampleLine& line : parted) std::ranges::replace(line.text, ':', ' ');
  const TableLooks before(texts_of(lines), Cells::kFields);
  const TableLooks after(texts_of(parted), Cells::kFields);
  const bool shows_cells =
      telling_columns(before) == 0 && telling_columns(after) == after.usual_width();
  if (!shows_cells && (has_operations(before) || !has_operations(after))) return {};
  return parted;
}

Guesses guess_readings(std::span<const SampleLine> lines, bool is_whole_file) {
  const std::vector<std::string_view> all = texts_of(lines);
  Guesses guesses{.header_lines = count_header_lines(all)};
  const auto rows = std::span(all).subspan(guesses.header_lines);

  const SampleLine& middle = lines[lines.size() / 2];
  const TableLooks parted(rows, delimiter_of(middle, middle));
  const TableLooks spaced(rows, Cells::kGaps);
  const TableLooks& table = telling_columns(spaced) > telling_columns(parted) ? spaced : parted;
  const std::size_t width = table.usual_width();
  // Text with no column of numbers or operations is prose, unless it has one key to a line.
  const auto single = static_cast<std::size_t>(std::ranges::count(spaced.widths(), 1U));
  if (telling_columns(table) == 0 && !nearly_all(single, rows.size())) return {};

  const bool all_numbers = telling_columns(table) >= std::min(width, kMostGuessedColumns);
  const bool may_be_list = all_numbers && width >= 3 && (table.rows() <= 2 || width >= kListWidth);
  Parts parts;
  if (may_be_list) parts = list_guesses(table);
  if (!may_be_list || table.rows() > 2 || width < kListWidth) {
    std::ranges::move(Guesser(table, is_whole_file).guesses(), std::back_inserter(parts));
  }
  for (Part& part : parts) guesses.list.push_back(std::move(part.guess));
  std::ranges::stable_sort(guesses.list, std::greater(), &Guess::weight);
  return guesses;
}

}  // namespace pagegrind
