// Results for a terminal: a table for each trace and size, which compares each policy with a base.
#pragma once

#include <cstdint>
#include <string>

#include "sim/result/results.h"

namespace pagegrind {

std::string results_table(const Results& results, std::size_t width = SIZE_MAX);

}  // namespace pagegrind
