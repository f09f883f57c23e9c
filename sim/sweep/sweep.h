// Runs many simulations on one trace.
#pragma once

#include <string>

#include "sim/result/results.h"
#include "sim/sweep/plan.h"
#include "sim/trace/trace.h"

namespace pagegrind {

// Gives one workload, and the rows of the jobs that can run, in the plan's order. Throws Cancelled
// if the plan's on_progress returns false.
Results sweep(const std::string& name, TraceReader& reader, const Plan& plan);

}  // namespace pagegrind
