#include <unistd.h>

#include <iostream>
#include <memory>

#include "sim/capture/capture.h"
#include "sim/cli/capture_options.h"
#include "sim/cli/commands.h"
#include "sim/cli/curve_sizes.h"
#include "sim/cli/in_process.h"
#include "sim/cli/outputs.h"
#include "sim/cli/saved_trace.h"
#include "sim/cli/simulation_options.h"
#include "sim/io/command_line.h"
#include "sim/io/console.h"
#include "sim/io/error.h"
#include "sim/report/figures.h"
#include "sim/report/table.h"
#include "sim/size/peak_meter.h"
#include "sim/sweep/sweep.h"

namespace pagegrind {
namespace {

// As typed.
struct RunFlags {
  SimulationFlags simulation;
  CaptureFlags capture;
  OutputFlags output;
  std::string save;
  bool in_process = false;
};

CaptureRequest request_of(const RunFlags& flags) {
  std::vector<std::string> outputs = flags.output.paths();
  if (!flags.save.empty()) outputs.push_back(flags.save);
  require_distinct(outputs, flags.simulation.plugins);
  CaptureRequest request = flags.capture.parse(outputs);
  if (flags.in_process) {
    // The simulations live in one process image, so no other can share their memory.
    request.follow_children = false;
    std::ranges::copy(in_process_options(flags.simulation),
                      std::back_inserter(request.valgrind_options));
    if (flags.save.empty()) request.valgrind_options.emplace_back("--findings-only");
  }
  return request;
}

// `trace` reads the capture, and may save it too.
Results simulate(const Capture& capture, TraceReader& trace, const Plan& plan, bool in_process) {
  const std::string name = shell_line(capture.header().command);
  try {
    if (!in_process) return sweep(name, trace, plan);
    for (TraceBlock block; trace.read(block);) continue;
    return in_process_results(
        {.trace = name, .header = capture.header(), .summary = capture.summary()}, plan,
        capture.findings());
  } catch (const UsageError& error) {
    // The status of bad usage would say that the program never ran.
    throw Error("{}", error.what());
  }
}

// Under Linux's model the footprint is the peak. The papers' machine inside the tool has no meter
// beside it, and knows only the pages that were used.
std::string closing_line(const Model& model, const Workload& workload,
                         const std::optional<PeakMeter>& meter) {
  const Bytes peak = meter ? meter->peak() : workload.page_size * workload.footprint.count;
  return fmt::format("Peak {}: {}. To find how little will do, use pagegrind size.\n",
                     meter || model.is_linux ? "memory" : "footprint", readable_bytes(peak));
}

int run_program(const RunFlags& flags) {
  const CaptureRequest request = request_of(flags);
  Plan plan = flags.simulation.plan();
  check_plan(plan, header_of(request));
  Capture capture(request);
  Outputs outputs(flags.output, {});
  SavedTrace saved(capture, flags.save);
  TraceReader* trace = &saved.reader();
  std::optional<PeakMeter> meter;
  if (!flags.in_process && !plan.settings.model.is_linux) trace = &meter.emplace(*trace);
  plan.profile = outputs.need_profile();
  plan.quiet_reading = true;
  const bool draws_curves = !flags.output.html.empty() && !flags.simulation.names_sizes();
  if (draws_curves) add_curve_sizes(plan);

  Results results = saved.keep_through(
      "replay", [&] { return simulate(capture, *trace, plan, flags.in_process); });
  results.command = invocation();
  const std::vector<Row> curve_rows = draws_curves ? take_curve_rows(results) : std::vector<Row>();
  std::cerr << '\n' << results_table(results, terminal_width(STDERR_FILENO));
  std::cerr << closing_line(plan.settings.model, results.workloads.front(), meter);
  outputs.write(results, curve_rows);
  return capture.exit_status();
}

}  // namespace

Command add_run_command(CLI::App& app) {
  auto flags = std::make_shared<RunFlags>();
  CLI::App* command = app.add_subcommand("run", "Run a program and simulate policies on it");
  command->footer(
      "The program uses standard input and output as usual, and the table goes to standard error.\n"
      "pagegrind run -- sort words.txt -o sorted.txt\n"
      "pagegrind run --policy all --memory 5%,20% --save ls.pgt -- ls -l");
  add_simulation_options(*command, flags->simulation);
  add_capture_options(*command, flags->capture);
  command
      ->add_flag("--in-process", flags->in_process,
                 "Simulate inside Valgrind. This rules out opt, bound, plug-ins and sizes in %, "
                 "and follows no children")
      ->group("Capture");
  add_output_options(*command, flags->output);
  add_output_option(*command, "--save", flags->save, "Also save the trace, as a .pgt file");
  // Here standard output is the program's.
  for (CLI::Option* option : command->get_options()) {
    const std::string help = option->get_description();
    option->description(help.substr(0, help.find("; - is standard output")));
  }
  return {command, [flags] { return capture_status([&] { return run_program(*flags); }); }};
}

}  // namespace pagegrind
