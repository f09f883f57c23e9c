#include "sim/trace/text/layout.h"

#include <algorithm>

#include "sim/io/console.h"
#include "sim/trace/text/columns.h"
#include "sim/trace/text/title.h"

namespace pagegrind {
namespace {

void add_heading(TextLayout& layout, const SampleLine& line) {
  layout.headings.emplace_back(line.bare());
  layout.first_line = std::max(layout.first_line, line.number + 1);
}

// Passes over the titles among the lines, which end before the record.
void take_titles(TextLayout& layout, std::span<const SampleLine> lines, const SampleLine& record) {
  lines = lines.first(std::min(lines.size(), kMaxTitleLines));
  const auto end = std::ranges::find_if(
      lines, [&](const SampleLine& line) { return resembles_record(line.bare(), record.bare()); });
  const std::span titles(lines.begin(), end);
  if (titles.empty()) return;
  for (const SampleLine& title : titles) add_heading(layout, title);
  layout.notes.push_back(fmt::format("passed over {} at the top as a title: {}",
                                     counted(titles.size(), "line"), excerpt(titles[0].bare())));
}

void take_titles_above_records(TextLayout& layout, std::span<const SampleLine> lines) {
  const Fit fit = fit_of(layout.format, lines.first(std::min(lines.size(), 2 * kMaxTitleLines)));
  if (fit.explained() > 0) {
    take_titles(layout, lines.first(fit.first_record), lines[fit.first_record]);
  }
}

}  // namespace

TextLayout fixed_layout(TextFormat format, std::span<const SampleLine> lines) {
  TextLayout layout{std::move(format)};
  take_titles_above_records(layout, lines);
  return layout;
}

TextLayout table_layout(Table table, std::span<const SampleLine> lines) {
  TextLayout layout{.format = std::move(table.format), .notes = std::move(table.notes)};
  if (table.header == nullptr) {
    take_titles_above_records(layout, lines);
    return layout;
  }
  const auto above = std::ranges::count_if(
      lines, [&](const SampleLine& line) { return line.number < table.header->number; });
  take_titles(layout, lines.first(above), lines.back());
  if (std::ssize(layout.headings) == above) add_heading(layout, *table.header);
  return layout;
}

std::optional<TextLayout> given_table_layout(std::span<const SampleLine> lines,
                                             const std::optional<SampleLine>& comment,
                                             const InputOptions& options) {
  const std::size_t above =
      options.columns.empty() ? 0 : parse_columns(options.columns).header_lines;
  if (above >= lines.size()) return {};
  auto table = find_table(lines.subspan(above), comment, options);
  if (!table) return {};
  TextLayout layout = table_layout(std::move(*table), lines.subspan(above));
  for (const SampleLine& line : lines.first(above)) add_heading(layout, line);
  return layout;
}

std::vector<SampleLine> body_of(const TextLayout& layout, std::span<const SampleLine> lines) {
  std::vector<SampleLine> body;
  std::ranges::copy_if(lines, std::back_inserter(body), [&](const SampleLine& line) {
    return line.number >= layout.first_line &&
           std::ranges::count(layout.headings, line.bare()) == 0;
  });
  return body;
}

}  // namespace pagegrind
