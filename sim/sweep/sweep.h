// Runs many simulations on one trace.
#pragma once

#include <string>

#include "sim/result/results.h"
#include "sim/sweep/plan.h"
#include "sim/trace/trace.h"

namespace pagegrind {

// Runs the plan's jobs on the reader's trace, which the results call `name`. The results describe
// the trace, and have a row for each job that can run, in the plan's order. Throws Cancelled if the
// plan's on_progress returns false.
Results sweep(const std::string& name, TraceReader& reader, const Plan& plan);

}  // namespace pagegrind
