// The one reader of tables. It serves --columns, headers with usual names and declared formats.
#pragma once

#include <string>
#include <vector>

#include "sim/trace/text/columns.h"
#include "sim/trace/text/format.h"

namespace pagegrind {

struct TableShape {
  char delimiter;                  // one that Cells takes
  TableColumns columns;            // located
  std::vector<std::string> names;  // plain; empty without a header

  // Whether 1 and true mean a read, as they do under the name "is_read".
  bool flags_reads() const;
};

TextFormat table_format(const TableShape& shape, unsigned radix);

// A format that is a table. The members that it shares with TextFormat mean the same.
struct Declaration {
  std::string_view name;
  std::string_view expected;
  std::string_view columns;  // by number, just as --columns takes them
  unsigned radix = 10;
  Verdict (*judge)(const TableLooks& columns) = nullptr;
  bool (*is_marked_in)(std::string_view text) = nullptr;
  std::string_view family;
  std::string_view convention;
};

// Appends the format.
void declare(std::vector<TextFormat>& formats, const Declaration& declaration);

}  // namespace pagegrind
