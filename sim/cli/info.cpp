#include <memory>

#include "sim/cli/commands.h"
#include "sim/cli/input_options.h"
#include "sim/cli/outputs.h"
#include "sim/cli/simulation_options.h"
#include "sim/io/error.h"
#include "sim/report/description.h"
#include "sim/result/json.h"
#include "sim/sweep/sweep.h"
#include "sim/trace/open.h"

namespace pagegrind {
namespace {

struct InfoFlags {
  std::string trace;
  SettingsText settings;
  InputFlags input;
  std::string json;
};

int run_info(const InfoFlags& flags) {
  const Plan plan{.settings = or_usage_error(parse_settings(flags.settings)),
                  .threads = threads_in(""),
                  .profile = true};
  // A cut trace is described as far as it goes, and only then counts as a failure.
  InputOptions input = flags.input.parse();
  input.allow_incomplete = true;
  SingleOutput json(flags.json, {&flags.trace, 1}, input);

  const Workload workload = sweep(flags.trace, *open_trace(flags.trace, input), plan).workloads[0];
  print_notes(workload);
  json.write(workload_json(workload));
  if (flags.json != "-") print(description(workload));
  if (!workload.summary.complete && !flags.input.allow_incomplete) {
    throw Error("{}: the trace is incomplete; --allow-incomplete accepts that", flags.trace);
  }
  return 0;
}

}  // namespace

Command add_info_command(CLI::App& app) {
  auto flags = std::make_shared<InfoFlags>();
  CLI::App* command = app.add_subcommand("info", "Read a whole trace, verify it and describe it");
  command->add_option("TRACE", flags->trace, "A trace of any format; - is standard input")
      ->type_name("")
      ->required();
  add_setting_options(*command, flags->settings, Reach::kPaging);
  add_input_options(*command, flags->input);
  add_output_option(*command, "--json", flags->json, "Write the description");
  return {command, [flags] { return run_info(*flags); }};
}

}  // namespace pagegrind
