// A workload in words.
#pragma once

#include <string>

#include "sim/result/workload.h"

namespace pagegrind {

// A line or two, to stand above its results.
std::string brief(const Workload& workload);
// All that is known.
std::string description(const Workload& workload);
// "12,000 stores; 3,000 lines filled, 700 written back, 80 still dirty at the end"
std::string cache_traffic(const FilterTotals& totals);
// "3 processes traced; ended by SIGABRT", or "1 process traced; exit status 0"
std::string program_run_text(const ProgramRun& run);

// Whether the trace is known to hold a program's own loads and stores, every one of them.
bool bypassed_the_caches(const TraceHeader& header);

}  // namespace pagegrind
