// Any table, with commas, semicolons, tabs, bars or blanks between its cells.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sim/trace/input_options.h"
#include "sim/trace/text/sample.h"

namespace pagegrind {

struct Table {
  TextFormat format;
  const SampleLine* header = nullptr;  // null if the columns were given by number
  std::size_t records = 0;             // the rows of the sample that fit the header
  bool is_doubtful = false;            // the rows belie what the header's names usually mean
  bool may_be_title = false;           // as "Page trace" is, with one usual name among its words
  std::vector<std::string> notes;
};

// By the options' columns, or else by a header with usual names; nothing if there is neither.
// The comment, if any, stands above the lines.
std::optional<Table> find_table(std::span<const SampleLine> lines,
                                const std::optional<SampleLine>& comment,
                                const InputOptions& options);

// The one that parts the header into most cells, among those that a row has too.
char delimiter_of(const SampleLine& header, const SampleLine& row);

}  // namespace pagegrind
