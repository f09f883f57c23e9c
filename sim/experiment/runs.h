// An experiment's runs, as a list of distinct jobs.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "sim/experiment/document.h"
#include "sim/experiment/labels.h"
#include "sim/experiment/traces.h"
#include "sim/policy/registry.h"
#include "sim/settings/memory_size.h"
#include "sim/settings/settings.h"

namespace pagegrind {

struct ExperimentJob {
  std::shared_ptr<const TraceRecipe> trace;
  std::string policy;
  MemorySize size;
  Settings settings;
  bool keeps_series = false;
  Labels labels;

  // Jobs that see the very same page references share a number, and can share one pass.
  std::size_t reading = 0;
  bool profiles = false;  // it is the one that describes its workload

  // Differs between any two jobs.
  std::string identity() const;
  // "clock on gedit at 10% memory", for messages.
  std::string description() const;
};

// What a run may hold, and the top of the file too.
const Keys& run_keys();

// `all_policies` is what "all" stands for. With a registry, policies are checked against it.
std::vector<ExperimentJob> read_runs(const Node& top, const TraceRecipes& traces,
                                     const std::vector<std::string>& all_policies,
                                     const Registry* registry);

}  // namespace pagegrind
