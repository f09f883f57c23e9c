// Text laid out for a terminal.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace pagegrind {

// Cells in aligned columns, each made printable.
class TextGrid {
 public:
  // A letter for each column: 'l' aligns left, 'r' right, and 'a' right, attached closely to the
  // column before it.
  explicit TextGrid(std::string_view alignments) : alignments_(alignments) {}

  void add(std::vector<std::string> cells);
  // A column with nothing beneath its first cell is left out. Columns that would pass the width go
  // into a further grid below, which repeats the first column.
  std::string text(std::size_t width = SIZE_MAX) const;

 private:
  // Each cell, padded and with the gap before it.
  std::vector<std::string> column_text(std::size_t column) const;

  std::string alignments_;
  std::vector<std::vector<std::string>> rows_;
};

// Breaks lines between words, to fit 80 columns. Later lines are indented as far as `lead` is long.
std::string wrapped(std::string_view lead, std::string_view words);

}  // namespace pagegrind
