// The two default sizes of memory make a poor curve, so the HTML page gets more of its own.
#pragma once

#include <vector>

#include "sim/result/results.h"
#include "sim/sweep/plan.h"

namespace pagegrind {

// For a plan at the default sizes: adds each of its policies at the page's sizes.
void add_curve_sizes(Plan& plan);
// Moves the rows of those jobs out of the results.
std::vector<Row> take_curve_rows(Results& results);

}  // namespace pagegrind
