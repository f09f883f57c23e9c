// One simulation to be run, and the row that its counts become.
#pragma once

#include <functional>

#include "sim/engine/listener.h"
#include "sim/policy/registry.h"
#include "sim/result/row.h"
#include "sim/result/workload.h"
#include "sim/settings/declarations.h"

namespace pagegrind {

struct Job {
  PolicySpec policy;
  MemorySize size;
  Settings settings;
  // Watches the simulation, from one thread at a time, though not always the same one.
  Listener* listener = nullptr;
  // Is given the counts now and then, on any thread. Once it returns true, the simulation is fed no
  // more, and is measured as it stands.
  std::function<bool(const Counters&)> is_hopeless;

  // It needs to know nothing of the trace beforehand.
  bool is_online() const { return policy.is_online() && !size.share; }
};

// All that a row is made from.
struct FinishedJob {
  const Workload& workload;
  const Job& job;
  const Measurement& measured;
  const Counters& counters = measured.counters;
  const Settings& settings = job.settings;
};

// Throws if the warm-up took the whole trace.
Row make_row(const Workload& workload, const Job& job, const Measurement& measured);

}  // namespace pagegrind
