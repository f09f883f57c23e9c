#include "sim/sweep/plan.h"

#include "sim/io/error.h"

namespace pagegrind {

std::vector<Job> every_job(std::span<const PolicySpec> policies, std::span<const MemorySize> sizes,
                           const Settings& settings) {
  std::vector<Job> jobs;
  for (const MemorySize& size : sizes) {
    for (const PolicySpec& policy : policies) jobs.push_back({policy, size, settings});
  }
  return jobs;
}

Plan plan_of(const Choice& choice, unsigned threads) {
  Plan plan{.settings = choice.settings,
            .jobs = every_job(choice.policies, choice.sizes, choice.settings),
            .threads = threads};
  check_plan(plan, {.filtered = true});
  return plan;
}

void check_plan(const Plan& plan, const TraceHeader& header) {
  const auto check = [&](const Settings& settings) {
    const auto line = header.geometry ? std::optional(header.geometry->ll.line) : std::nullopt;
    if (const auto failure = check_trace(settings, header.filtered, line)) {
      throw UsageError("{}", failure->message);
    }
  };
  check(plan.settings);
  for (const Job& job : plan.jobs) {
    check(job.settings);
    if (job.settings.model.is_linux != plan.settings.model.is_linux) {
      throw UsageError("one sweep cannot mix the models {} and {}", plan.settings.model.name,
                       job.settings.model.name);
    }
    Settings untuned = job.settings;
    untuned.model = plan.settings.model;
    if (paging_of(untuned) != paging_of(plan.settings)) {
      throw UsageError("the job of {} cuts the trace into other pages than its plan does",
                       job.policy.text);
    }
    if (!job.size.share) can_run(job, {});
  }
}

bool can_run(const Job& job, Pages footprint) {
  const auto failure = job.policy.check(job.size.frames(footprint));
  if (failure && !job.policy.implied) {
    throw UsageError("{}, and the size {} has 1", failure->message, job.size.text);
  }
  return !failure;
}

}  // namespace pagegrind
