#include <iostream>
#include <list>
#include <memory>

#include "sim/capture/capture.h"
#include "sim/cli/commands.h"
#include "sim/cli/outputs.h"
#include "sim/cli/saved_trace.h"
#include "sim/cli/simulation_options.h"
#include "sim/cli/trace_or_program.h"
#include "sim/io/command_line.h"
#include "sim/io/console.h"
#include "sim/io/error.h"
#include "sim/plugin/loader.h"
#include "sim/report/figures.h"
#include "sim/size/formats.h"
#include "sim/trace/open.h"

namespace pagegrind {
namespace {

constexpr int kExitAboveLimit = 3;

// As typed.
struct SizeFlags {
  SourceFlags source;
  SizeText question;
  std::string fail_above;
  std::vector<std::string> plugins;
  std::string jobs;
  OutputFlags output;
  std::string save;
};

// The files are opened before the work, so that a bad name costs no time.
class SizeOutputs {
 public:
  SizeOutputs(const SizeFlags& flags, const InputOptions& input) {
    std::vector<std::string> inputs = flags.plugins;
    if (!flags.source.trace.empty()) inputs.push_back(flags.source.trace);
    require_distinct(flags.output.paths(), inputs);
    files_.emplace_back(sizing_csv, flags.output.csv, input);
    files_.emplace_back(sizing_json, flags.output.json, input);
    files_.emplace_back(sizing_html, flags.output.html, input);
  }

  void write(Sizing sizing) {
    sizing.command = invocation();
    write_each(files_, [&](File& file) { file.output.write(file.render(sizing)); });
  }

 private:
  struct File {
    File(std::string (*format)(const Sizing&), const std::string& path, const InputOptions& input)
        : render(format), output(path, {}, input) {}

    std::string (*render)(const Sizing&);
    SingleOutput output;
  };

  std::list<File> files_;
};

struct SizeOutcome {
  Bytes enough;
  int program_status = 0;
};

SizeOutcome size_trace(const SizeFlags& flags, const SizeRequest& request) {
  if (!flags.save.empty()) throw UsageError("--save is for a program, which goes after --");
  const InputOptions input = flags.source.input.parse();
  SizeOutputs outputs(flags, input);
  const Sizing sizing =
      size_of(flags.source.trace, *open_trace(flags.source.trace, input), request);
  print_notes(sizing.workload);
  outputs.write(sizing);
  if (std::ranges::count(flags.output.paths(), "-") == 0) print(sizing_text(sizing));
  return {sizing.enough_bytes()};
}

SizeOutcome size_program(const SizeFlags& flags, SizeRequest request) {
  std::vector<std::string> paths = flags.output.paths();
  if (!flags.save.empty()) paths.push_back(flags.save);
  require_distinct(paths, flags.plugins);
  Capture capture(flags.source.capture.parse(paths));
  SizeOutputs outputs(flags, {});
  SavedTrace saved(capture, flags.save);
  request.quiet_reading = true;

  const Sizing sizing = saved.keep_through("size", [&] {
    return size_of(shell_line(capture.header().command), saved.reader(), request);
  });
  std::cerr << '\n' << sizing_text(sizing);
  outputs.write(sizing);
  return {sizing.enough_bytes(), capture.exit_status()};
}

std::optional<Bytes> parse_fail_above(const std::string& text) {
  if (text.empty()) return {};
  if (const auto bytes = parse_bytes(text)) return bytes;
  throw UsageError("--fail-above '{}': must be a size, as in 512M", text);
}

int run_size(const SizeFlags& flags) {
  const std::optional<Bytes> most = parse_fail_above(flags.fail_above);
  const Registry registry = registry_with(flags.plugins);
  SizeRequest request = parse_size_request(flags.question, registry);
  request.threads = threads_in(flags.jobs);
  const SizeOutcome outcome =
      flags.source.trace.empty() ? size_program(flags, request) : size_trace(flags, request);
  if (!most || outcome.enough <= *most) return outcome.program_status;
  note(fmt::format("the program needs {}, which is above the {} of --fail-above",
                   readable_bytes(outcome.enough), readable_bytes(*most)));
  return kExitAboveLimit;
}

void add_question_options(CLI::App& command, SizeFlags& flags) {
  SizeText& question = flags.question;
  add_word_option(
      command, "--slowdown", "PERCENT", question.slowdown,
      fmt::format("How much longer paging may make the run (default: {})", kDefaultSlowdown));
  add_word_option(
      command, "--run-time", "TIME", question.run_time,
      "How long the program runs without pagegrind, as in 2.5s (default: estimated from its "
      "instructions)");
  add_word_option(command, "--fail-above", "SIZE", flags.fail_above,
                  "Exit with status 3 if this much memory, as in 512M, is not enough");

  add_word_option(command, "--model", "linux[:KEY=VALUE]", question.settings.model,
                  "The kernel's tunables, as in linux:swap=off:page-cache=warm")
      ->group("Simulation");
  add_word_option(
      command, "--device", "NAME[:KEY=VALUE]", question.settings.device,
      "The device that holds swap and files: nvme, ssd, hdd, zram or any other that replay "
      "takes (default: nvme)")
      ->group("Simulation");
  add_word_option(
      command, "--policy", "NAME[:KEY=VALUE]", question.policy,
      fmt::format("How the kernel chooses pages to evict, as in linux-classic (default: {})",
                  kDefaultSizePolicy))
      ->group("Simulation");
  add_plugin_option(command, flags.plugins);
  add_jobs_option(command, flags.jobs);
}

}  // namespace

Command add_size_command(CLI::App& app) {
  auto flags = std::make_shared<SizeFlags>();
  CLI::App* command = app.add_subcommand("size", "Say how much memory a program needs under Linux");
  command->footer(
      "It simulates the run under many memory limits, and finds the lowest one that costs "
      "little time. A program after -- uses standard input and output as usual, and the answer "
      "then goes to standard error.\n"
      "pagegrind size -- sort words.txt -o sorted.txt\n"
      "pagegrind size --slowdown 20% --device zram --html sort.html sort.pgt\n"
      "pagegrind size --fail-above 64M -- make -j4");
  add_question_options(*command, *flags);
  add_source_options(*command, flags->source);
  add_output_option(*command, "--csv", flags->output.csv, "Write the answer as one row");
  add_output_option(*command, "--json", flags->output.json,
                    "Write the answer, every limit tried and the memory over the run");
  add_output_option(*command, "--html", flags->output.html,
                    "Write the answer and its charts as a page that opens offline");
  command->add_option("--save", flags->save, "Also save the program's trace, as a .pgt file")
      ->type_name("FILE")
      ->check([](const std::string& word) { return word.empty() ? "the name is empty" : ""; })
      ->group("Output");
  return {command, [command, flags] {
            return with_source(*command, flags->source, [&] { return run_size(*flags); });
          }};
}

}  // namespace pagegrind
