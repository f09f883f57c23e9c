// What the rows of a table stand for.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "sim/base/text.h"
#include "sim/io/error.h"

namespace pagegrind::why {

enum class Grouping : std::uint8_t { kProcess, kMapping, kFunction, kLine, kStack, kAllocation };

inline constexpr std::array<std::string_view, 6> kGroupingNames{"process", "mapping", "function",
                                                                "line",    "stack",   "allocation"};

// The name of the row for what the trace does not tell.
inline constexpr std::string_view kUnattributed = "(not attributed)";

inline std::string_view name_of(Grouping by) { return kGroupingNames[index_of(by)]; }
inline bool needs_sites(Grouping by) { return by >= Grouping::kFunction; }

// Throws a UsageError.
inline Grouping parse_grouping(std::string_view word) {
  if (const auto place = find_name(word, kGroupingNames)) return static_cast<Grouping>(*place);
  throw UsageError("--by '{}'{}: it must be one of {}", word, did_you_mean(word, kGroupingNames),
                   join(kGroupingNames));
}

}  // namespace pagegrind::why
