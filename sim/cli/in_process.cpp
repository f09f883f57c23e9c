#include "sim/cli/in_process.h"

#include <algorithm>

#include "sim/base/text.h"
#include "sim/io/error.h"
#include "vgtool/findings.h"
#include "vgtool/online_jobs.h"

namespace pagegrind {
namespace {

std::string as_one_list(const std::vector<std::string>& lists) {
  return join(std::vector<std::string_view>(lists.begin(), lists.end()), ",");
}

}  // namespace

std::vector<std::string> in_process_options(const SimulationFlags& flags) {
  if (!flags.plugins.empty()) {
    throw UsageError("--plugin cannot run in-process: a Valgrind tool loads no shared library");
  }
  const std::string policies = as_one_list(flags.policies);
  const std::string memory = as_one_list(flags.memory);
  const std::string frames = as_one_list(flags.frames);
  const SettingsText& settings = flags.settings;
  const Bytes page_size = or_usage_error(parse_settings(settings)).page_size;
  or_usage_error(online_jobs(or_usage_error(Registry().parse(policies)),
                             or_usage_error(parse_memory_sizes(memory, frames, page_size))));

  std::vector<std::string> options{"--policy=" + policies,
                                   "--memory=" + memory,
                                   "--frames=" + frames,
                                   "--page-size=" + settings.page_size,
                                   "--subpage-size=" + settings.subpage_size,
                                   "--device=" + settings.device,
                                   "--dram-share=" + settings.dram_share,
                                   "--warmup=" + settings.warmup,
                                   "--seed=" + settings.seed,
                                   "--interval=" + settings.interval,
                                   "--late-writebacks=" + settings.late_writebacks};
  if (settings.ignore_unmaps) options.emplace_back("--ignore-unmaps");
  return options;
}

Results in_process_results(Workload workload, const Plan& plan, std::string_view findings) {
  session::Findings found;
  session::Unpacker unpacker{findings};
  transfer(unpacker, found);
  if (found.references == 0) throw Error("{}: the trace has no references", workload.trace);

  workload.trace_hash = hash_text(found.trace_hash);
  workload.page_size = plan.settings.page_size;
  workload.subpage_size = plan.settings.subpage_size;
  workload.ignore_unmaps = plan.settings.ignore_unmaps;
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
