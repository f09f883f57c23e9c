// Numbers in the words of options. CLI11's own parsing takes 010 as octal and wraps -1 around.
#pragma once

#include <string_view>

#include "sim/base/text.h"
#include "sim/io/error.h"

namespace pagegrind {

// Each throws a UsageError that names the option.

inline std::uint64_t count_in(std::string_view option, std::string_view word) {
  if (const auto count = parse_count(word)) return *count;
  throw UsageError("{}: expected a whole number, not '{}'", option, word);
}

inline double real_in(std::string_view option, std::string_view word) {
  if (const auto real = parse_real(word)) return *real;
  throw UsageError("{}: expected a number, not '{}'", option, word);
}

inline Bytes bytes_in(std::string_view option, std::string_view word) {
  if (const auto bytes = parse_bytes(word)) return *bytes;
  throw UsageError("{}: expected a size such as 4K, not '{}'", option, word);
}

}  // namespace pagegrind
