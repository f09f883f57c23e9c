// Runs the simulator's core inside the tool, on the blocks of one process image.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "sim/pager/pager.h"
#include "sim/trace/trace.h"
#include "vgtool/findings.h"
#include "vgtool/options.h"

namespace pagegrind::tool {

class Simulator {
 public:
  explicit Simulator(const SimulationPlan& plan);

  void add(const TraceBlock& block);
  session::Findings finish();

 private:
  void feed();

  const SimulationPlan& plan_;
  std::vector<std::unique_ptr<Simulation>> simulations_;  // one for each job
  std::unique_ptr<Simulation> unlimited_;  // under Linux's model, where its peak is the footprint
  Pager pager_;
  Chunk chunk_;
  std::uint64_t writes_ = 0;
};

// For the tool on its own: a short table, among Valgrind's messages.
void print_findings(const session::Findings& findings, const TraceSummary& summary);

}  // namespace pagegrind::tool
