#include <memory>

#include "sim/capture/capture.h"
#include "sim/capture/saving_reader.h"
#include "sim/cli/capture_options.h"
#include "sim/cli/commands.h"
#include "sim/io/console.h"
#include "sim/io/error.h"
#include "sim/report/description.h"

namespace pagegrind {
namespace {

// As typed.
struct RecordFlags {
  CaptureFlags capture;
  std::string output;
};

int record_program(const RecordFlags& flags) {
  Capture capture(flags.capture.parse({&flags.output, 1}));
  SavingReader saving(capture, flags.output);
  std::uint64_t references = 0;
  for (TraceBlock block; saving.read(block);) references += block.accesses.size();

  const TraceSummary summary = capture.summary();
  note(fmt::format("{}: {} references from {} instructions", flags.output, grouped(references),
                   grouped(summary.instructions)));
  if (summary.program) note(program_run_text(*summary.program));
  if (summary.filter) note(cache_traffic(*summary.filter));
  return capture.exit_status();
}

}  // namespace

Command add_record_command(CLI::App& app) {
  auto flags = std::make_shared<RecordFlags>();
  CLI::App* command = app.add_subcommand("record", "Run a program and save its trace");
  command->footer("pagegrind record -o sort.pgt -- sort words.txt -o sorted.txt");
  command->add_option("-o,--output", flags->output, "The .pgt file to write")
      ->type_name("FILE")
      ->required();
  add_capture_options(*command, flags->capture);
  return {command, [flags] { return capture_status([&] { return record_program(*flags); }); }};
}

}  // namespace pagegrind
