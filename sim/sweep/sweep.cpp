#include "sim/sweep/sweep.h"

#include <optional>
#include <vector>

#include "sim/io/console.h"
#include "sim/sweep/sweeper.h"

namespace pagegrind {
namespace {

Results results_of_plan(const std::string& name, TraceReader& reader, const Plan& plan) {
  Sweeper sweeper(name, reader, plan);
  std::vector<std::optional<Row>> rows(plan.jobs.size());
  sweeper.run(plan.jobs, [&](std::size_t place, const Measurement& measured) {
    rows[place] = make_row(sweeper.workload(), plan.jobs[place], measured);
  });
  Results results{.workloads = {sweeper.workload()}};
  for (std::optional<Row>& row : rows) {
    if (row) results.rows.push_back(std::move(*row));
  }
  return results;
}

}  // namespace

Results sweep(const std::string& name, TraceReader& reader, const Plan& plan) {
  check_plan(plan, reader.header());
  Results results = results_of_plan(name, reader, plan);
  if (results.rows.size() < plan.jobs.size()) {
    note(name + ": hybrid policies are left out where memory is a single frame");
  }
  return results;
}

}  // namespace pagegrind
