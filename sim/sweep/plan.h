// What to simulate on one trace.
#pragma once

#include <span>
#include <vector>

#include "sim/policy/choice.h"
#include "sim/result/job.h"
#include "sim/sweep/progress.h"
#include "sim/trace/metadata.h"

namespace pagegrind {

struct Plan {
  // These settings cut the trace into pages, so each job's own must have the same Paging, except
  // for the keys of Linux's model. Under that model, a share is of the peak with these settings.
  Settings settings;
  std::vector<Job> jobs;
  unsigned threads = 1;
  bool profile = false;        // describe the workload as well
  bool quiet_reading = false;  // no progress while the trace is read, as a program has the terminal
  OnProgress on_progress;      // by default, a line on the terminal
};

// Makes a job for every policy at the first size, then at the second, and so on.
std::vector<Job> every_job(std::span<const PolicySpec> policies, std::span<const MemorySize> sizes,
                           const Settings& settings);

// Plans every policy of the choice at every size. Throws a UsageError if no trace could suit it.
Plan plan_of(const Choice& choice, unsigned threads);

// Throws a UsageError for a plan that does not suit the trace, as far as its header tells.
void check_plan(const Plan& plan, const TraceHeader& header);

// False for a policy that was only implied, by "all" or by default, and cannot run in the job's
// frames; a UsageError for one that was named.
bool can_run(const Job& job, Pages footprint);

}  // namespace pagegrind
