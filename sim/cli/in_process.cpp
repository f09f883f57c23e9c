#include "sim/cli/in_process.h"

#include <algorithm>

#include "sim/io/error.h"
#include "vgtool/findings.h"
#include "vgtool/online_jobs.h"

namespace pagegrind {

std::vector<std::string> in_process_options(const SimulationFlags& flags) {
  if (!flags.plugins.empty()) {
    throw UsageError("--plugin cannot run in-process: a Valgrind tool loads no shared library");
  }
  or_usage_error(online_jobs(flags.choice()));
  const ChoiceText text = flags.text();
  std::vector<std::string> options{"--policy=" + text.policies, "--memory=" + text.memory,
                                   "--frames=" + text.frames};
  for (const Setting& setting : all_settings()) options.push_back(setting.option_in(text.settings));
  std::erase(options, "");
  return options;
}

Results in_process_results(Workload workload, const Plan& plan, std::string_view findings) {
  session::Findings found;
  session::Unpacker unpacker{findings};
  transfer(unpacker, found);
  if (found.references == 0) throw Error("{}: the trace has no references", workload.trace);

  workload.trace_hash = hash_text(found.trace_hash);
  paging_in(workload) = paging_of(plan.settings);
  workload.references = found.references;
  workload.writes = found.writes;
  workload.footprint = found.footprint;

  Results results{.workloads = {workload}};
  for (const Job& job : plan.jobs) {
    const auto row = std::ranges::find_if(found.rows, [&](const session::Finding& finding) {
      return finding.policy == job.policy.text && finding.frames == job.size.fixed;
    });
    if (row != found.rows.end()) results.rows.push_back(make_row(workload, job, row->measurement));
  }
  return results;
}

}  // namespace pagegrind
