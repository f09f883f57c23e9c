// For a text in which every record starts with a mark, such as "#" or "TRACE:".
#pragma once

#include <memory>
#include <string>

#include "sim/io/byte_source.h"

namespace pagegrind {

// What follows the prefix on each line. Any other line becomes blank, so lines keep their numbers.
std::unique_ptr<ByteSource> after_prefix(std::unique_ptr<ByteSource> text, std::string prefix);

}  // namespace pagegrind
