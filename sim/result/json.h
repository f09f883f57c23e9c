// Result files. docs/results.md describes them.
#pragma once

#include <string>
#include <string_view>

#include "sim/result/results.h"

namespace pagegrind {

// Rises only when an earlier release would misread a file; a new member does not raise it.
inline constexpr std::uint64_t kResultsFormatVersion = 1;

std::string results_json(const Results& results);
std::string workload_json(const Workload& workload);

// Reads what results_json() wrote. On bad text it throws an Error that starts with `name`.
Results parse_results(std::string_view text, const std::string& name);

}  // namespace pagegrind
