#include "sim/sweep/lru/curve.h"

#include <memory>

#include "sim/cli/commands.h"
#include "sim/cli/input_options.h"
#include "sim/cli/outputs.h"
#include "sim/cli/simulation_options.h"
#include "sim/io/error.h"
#include "sim/report/lru_curve.h"
#include "sim/trace/open.h"

namespace pagegrind {
namespace {

struct CurveFlags {
  std::string trace;
  SettingsText settings;
  InputFlags input;
  std::string csv;
};

int run_curve(const CurveFlags& flags) {
  const Settings settings = or_usage_error(parse_settings(flags.settings));
  const InputOptions input = flags.input.parse();
  SingleOutput csv(flags.csv, {&flags.trace, 1}, input);

  const LruCurve curve = lru_curve(flags.trace, *open_trace(flags.trace, input), settings);
  print_notes(curve.workload);
  if (!flags.csv.empty()) csv.write(lru_curve_csv(curve));
  if (flags.csv != "-") print(lru_curve_table(curve));
  return 0;
}

}  // namespace

Command add_curve_command(CLI::App& app) {
  auto flags = std::make_shared<CurveFlags>();
  CLI::App* command = app.add_subcommand(
      "curve", "Count LRU's faults and writes at every memory size, in one pass");
  command->add_option("TRACE", flags->trace, "A trace of any format; - is standard input")
      ->type_name("")
      ->required();
  add_setting_options(*command, flags->settings, Reach::kPaging);
  // One pass gives every size only where a larger memory holds all that a smaller one does.
  command->remove_option(command->get_option("--model"));
  add_input_options(*command, flags->input);
  add_output_option(*command, "--csv", flags->csv, "Write a row for each number of frames");
  return {command, [flags] { return run_curve(*flags); }};
}

}  // namespace pagegrind
