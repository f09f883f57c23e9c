#include "sim/report/text_grid.h"

#include <algorithm>

#include "sim/base/text.h"
#include "sim/io/console.h"

namespace pagegrind {
namespace {

std::size_t characters_in(std::string_view utf8) {
  return std::ranges::count_if(utf8, [](char byte) { return (byte & 0xc0) != 0x80; });
}

void extend_lines(std::vector<std::string>& lines, const std::vector<std::string>& more) {
  for (std::size_t row = 0; row < lines.size(); ++row) lines[row] += more[row];
}

std::string lines_text(const std::vector<std::string>& lines) {
  std::string text;
  for (const std::string& line : lines) {
    text.append(line, 0, line.find_last_not_of(' ') + 1).push_back('\n');
  }
  return text;
}

}  // namespace

void TextGrid::add(std::vector<std::string> cells) {
  cells.resize(alignments_.size());
  for (std::string& cell : cells) cell = printable(cell);
  rows_.push_back(std::move(cells));
}

std::vector<std::string> TextGrid::column_text(std::size_t column) const {
  std::size_t width = 0;
  bool used = rows_.size() == 1;
  for (const auto& row : rows_) {
    width = std::max(width, characters_in(row[column]));
    used = used || (&row != &rows_.front() && !row[column].empty());
  }
  std::vector<std::string> cells(rows_.size());
  const char alignment = alignments_[column];
  const std::string_view gap = column == 0 ? "" : alignment == 'a' ? " " : "  ";
  for (std::size_t row = 0; used && row < rows_.size(); ++row) {
    const std::string& cell = rows_[row][column];
    const std::string padding(width - characters_in(cell), ' ');
    cells[row].append(gap).append(alignment == 'l' ? cell + padding : padding + cell);
  }
  return cells;
}

std::string TextGrid::text(std::size_t width) const {
  if (rows_.empty()) return "";
  const std::vector<std::string> first = column_text(0);
  std::vector<std::string> lines = first;
  std::string all;
  for (std::size_t column = 1; column < alignments_.size();) {
    std::vector<std::string> group = column_text(column++);
    while (column < alignments_.size() && alignments_[column] == 'a') {
      extend_lines(group, column_text(column++));
    }
    if (!group[0].empty() && lines != first && characters_in(lines[0] + group[0]) > width) {
      all += lines_text(lines) + "\n";
      lines = first;
    }
    extend_lines(lines, group);
  }
  return all + lines_text(lines);
}

std::string wrapped(std::string_view lead, std::string_view words) {
  constexpr std::size_t kWidth = 80;
  const std::size_t indent = characters_in(lead);
  const std::string shown = printable(words);
  std::string text(lead);
  std::size_t column = indent;
  for (const std::string_view word : split(shown, ' ')) {
    if (column > indent && column + 1 + characters_in(word) > kWidth) {
      text.append("\n").append(indent, ' ');
      column = indent;
    }
    const std::string_view gap = column > indent ? " " : "";
    text.append(gap).append(word);
    column += gap.size() + characters_in(word);
  }
  return text + "\n";
}

}  // namespace pagegrind
