#include <unistd.h>

#include <memory>

#include "sim/cli/commands.h"
#include "sim/cli/curve_sizes.h"
#include "sim/cli/input_options.h"
#include "sim/cli/outputs.h"
#include "sim/cli/simulation_options.h"
#include "sim/io/console.h"
#include "sim/io/error.h"
#include "sim/report/table.h"
#include "sim/sweep/sweep.h"
#include "sim/trace/open.h"

namespace pagegrind {
namespace {

struct ReplayFlags {
  std::vector<std::string> traces;
  SimulationFlags simulation;
  InputFlags input;
  OutputFlags output;
};

// A misspelt last name should not show only after the others' work.
void require_readable(const std::vector<std::string>& traces) {
  if (std::ranges::count(traces, "-") > 1) throw UsageError("standard input can be read only once");
  for (const std::string& trace : traces) {
    if (trace != "-" && ::access(trace.c_str(), R_OK) != 0) throw os_error(trace, "read");
  }
}

int run_replay(const ReplayFlags& flags) {
  Plan plan = flags.simulation.plan();
  const InputOptions input = flags.input.parse();
  require_readable(flags.traces);
  require_distinct(flags.output.paths(), flags.simulation.plugins);
  Outputs outputs(flags.output, flags.traces, input);
  plan.profile = outputs.need_profile();
  const bool draws_curves = !flags.output.html.empty() && !flags.simulation.names_sizes();
  if (draws_curves) add_curve_sizes(plan);

  Results results{.command = invocation()};
  for (const std::string& trace : flags.traces) {
    Results of_trace = sweep(trace, *open_trace(trace, input), plan);
    print_notes(of_trace.workloads.front());
    results.append(std::move(of_trace));
  }
  const std::vector<Row> curve_rows = draws_curves ? take_curve_rows(results) : std::vector<Row>();
  outputs.write(results, curve_rows);
  if (!outputs.take_standard_output()) print(results_table(results, terminal_width(STDOUT_FILENO)));
  return 0;
}

}  // namespace

Command add_replay_command(CLI::App& app) {
  auto flags = std::make_shared<ReplayFlags>();
  CLI::App* command = app.add_subcommand("replay", "Simulate policies on saved traces");
  command->footer(
      "pagegrind replay --policy lru,cflru:window=0.5 --memory 5%,64M gedit.pgt\n"
      "pagegrind replay --filter --frames 100 --csv - lackey.log.gz");
  command->add_option("TRACE", flags->traces, "A trace of any format; - is standard input")
      ->type_name("")
      ->required();
  add_simulation_options(*command, flags->simulation);
  add_input_options(*command, flags->input);
  add_output_options(*command, flags->output);
  return {command, [flags] { return run_replay(*flags); }};
}

}  // namespace pagegrind
