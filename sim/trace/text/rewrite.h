// Makes a plain table of a text whose records follow a mark such as "#", or have unusual
// separators.
#pragma once

#include <memory>

#include "sim/io/byte_source.h"
#include "sim/trace/text/columns.h"

namespace pagegrind {

// Applies the columns' prefix and separators. A line without the prefix becomes blank, so that
// lines keep their numbers.
std::unique_ptr<ByteSource> rewritten(std::unique_ptr<ByteSource> text,
                                      const TableColumns& columns);

}  // namespace pagegrind
