#include <memory>

#include "sim/cli/commands.h"
#include "sim/cli/outputs.h"
#include "sim/experiment/merge.h"
#include "sim/report/findings_text.h"

namespace pagegrind {
namespace {

struct ReportFlags {
  std::vector<std::string> files;
  OutputFlags output;
};

int run_report(const ReportFlags& flags) {
  Outputs outputs(flags.output, flags.files);
  const Results results = merge_result_files(flags.files, invocation());
  outputs.write(results);
  if (!outputs.take_standard_output()) print(findings_or_table(results));
  return 0;
}

}  // namespace

Command add_report_command(CLI::App& app) {
  auto flags = std::make_shared<ReportFlags>();
  CLI::App* command = app.add_subcommand("report", "Merge saved results, and show them again");
  command->footer(
      "Merging the shards of an experiment gives exactly the results of running it whole.\n"
      "pagegrind report shard-*.json --html whole.html");
  command
      ->add_option("RESULTS", flags->files,
                   "A file that run, replay or experiment wrote with --json; - is standard input")
      ->type_name("")
      ->required();
  add_output_options(*command, flags->output);
  return {command, [flags] { return run_report(*flags); }};
}

}  // namespace pagegrind
