// Where a text trace's records start, and in which format they are.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "sim/trace/formats/csv.h"
#include "sim/trace/text/sample.h"

namespace pagegrind {

struct TextLayout {
  TextFormat format;
  std::uint64_t first_line = 1;       // after any titles and header
  std::vector<std::string> headings;  // those titles and that header
  std::vector<std::string> notes;     // what had to be assumed
};

// The titles above the first record are passed over.
TextLayout fixed_layout(TextFormat format, std::span<const SampleLine> lines);
TextLayout table_layout(Table table, std::span<const SampleLine> lines);
// By the options' --columns or --format csv. Nothing if no header has the columns that are needed.
std::optional<TextLayout> given_table_layout(std::span<const SampleLine> lines,
                                             const std::optional<SampleLine>& comment,
                                             const InputOptions& options);

// The lines that its reader would try as records.
std::vector<SampleLine> body_of(const TextLayout& layout, std::span<const SampleLine> lines);

}  // namespace pagegrind
