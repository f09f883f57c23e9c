#include <unistd.h>

#include <iostream>
#include <memory>

#include "sim/capture/capture.h"
#include "sim/cli/commands.h"
#include "sim/cli/outputs.h"
#include "sim/cli/saved_trace.h"
#include "sim/cli/simulation_options.h"
#include "sim/cli/trace_or_program.h"
#include "sim/cli/words.h"
#include "sim/io/command_line.h"
#include "sim/io/console.h"
#include "sim/plugin/loader.h"
#include "sim/trace/open.h"
#include "sim/why/explain.h"
#include "sim/why/show/html.h"
#include "sim/why/show/profiles.h"
#include "sim/why/show/records.h"
#include "sim/why/show/text.h"

namespace pagegrind {
namespace {

// As typed.
struct WhyFlags {
  SourceFlags source;
  SimulationFlags simulation;
  std::string by;
  std::string against;
  std::string top;
  std::string measure = "faults";
  bool own_code = false;
  OutputFlags output;
  std::string callgrind;
  std::string pprof;
  std::string folded;
  std::string save;

  std::vector<std::string> paths() const {
    std::vector<std::string> all = output.paths();
    for (const std::string& path : {callgrind, pprof, folded, save}) {
      if (!path.empty()) all.push_back(path);
    }
    return all;
  }
};

const why::Measure& measure_in(const std::string& word, bool is_linux) {
  std::vector<std::string_view> names;
  for (const why::Measure& measure : why::measures_of(is_linux)) {
    if (is_name(word, measure.name)) return measure;
    names.emplace_back(measure.name);
  }
  throw UsageError("--measure '{}'{}: under this model it must be one of {}", word,
                   did_you_mean(word, names), join(names));
}

// pprof's files are compressed whatever they are called.
std::string pprof_file(const std::string& path, std::string message) {
  if (without_compression_ending(path) != path) return message;
  std::string packed;
  Compressor gzip(path + ".gz", [&](std::string_view bytes) { packed += bytes; });
  gzip.write(message);
  gzip.finish();
  return packed;
}

// They are opened before the work, so that a bad name costs no time.
class WhyOutputs {
 public:
  WhyOutputs(const WhyFlags& flags, const InputOptions& input, const why::Measure& measure) {
    std::vector<std::string> inputs = flags.simulation.plugins;
    for (const std::string& trace : {flags.source.trace, flags.against}) {
      if (!trace.empty()) inputs.push_back(trace);
    }
    require_distinct(flags.paths(), inputs);
    const auto add = [&](const std::string& path, Render render) {
      if (path.empty()) return;
      files_.emplace_back(std::make_unique<SingleOutput>(path, inputs, input), std::move(render));
    };
    const auto stacks = [](const why::View& view) {
      return why::stack_profile(view.now, view.grouping());
    };
    add(flags.output.csv, why::explanation_csv);
    add(flags.output.json, why::explanation_json);
    add(flags.output.html, why::explanation_html);
    add(flags.callgrind, [=](const why::View& view) {
      return why::callgrind_text(stacks(view), view.now.row.trace);
    });
    add(flags.pprof, [=, path = flags.pprof](const why::View& view) {
      return pprof_file(path, why::pprof_message(stacks(view), measure));
    });
    add(flags.folded,
        [=](const why::View& view) { return why::folded_text(stacks(view), measure); });
  }

  void write(const why::View& view) {
    write_each(files_, [&](const auto& file) { file.first->write(file.second(view)); });
  }

 private:
  using Render = std::function<std::string(const why::View&)>;

  std::vector<std::pair<std::unique_ptr<SingleOutput>, Render>> files_;
};

why::Question question_in(const WhyFlags& flags, std::optional<why::Grouping> by) {
  why::Question question =
      why::question_of(registry_with(flags.simulation.plugins), flags.simulation.text());
  question.own_code = flags.own_code;
  question.measures_use = by.value_or(why::Grouping::kAllocation) == why::Grouping::kAllocation ||
                          !flags.output.html.empty();
  question.threads = threads_in(flags.simulation.jobs);
  return question;
}

// The old trace sets the size of memory, so that both have the same.
std::optional<why::Explanation> explain_old(const WhyFlags& flags, const InputOptions& input,
                                            std::optional<why::Grouping> by,
                                            why::Question& question) {
  if (flags.against.empty()) return {};
  const auto trace = open_trace(flags.against, input);
  if (by) why::require_sites(flags.against, trace->header(), *by);
  why::Question of_old = question;
  of_old.measures_use = false;
  why::Explanation old = why::explain(flags.against, *trace, of_old);
  print_notes(old.workload);
  question.memory = why::memory_of(old);
  return old;
}

std::unique_ptr<Capture> capture_for_why(const WhyFlags& flags, std::optional<why::Grouping> by) {
  CaptureRequest request = flags.source.capture.parse(flags.paths());
  request.sites = request.sites || !by || why::needs_sites(*by);
  return std::make_unique<Capture>(request);
}

int run_why(const WhyFlags& flags) {
  std::optional<why::Grouping> by;
  if (!flags.by.empty()) by = why::parse_grouping(flags.by);
  std::optional<std::size_t> top;
  if (!flags.top.empty()) top = is_name(flags.top, "all") ? SIZE_MAX : count_in("--top", flags.top);
  why::Question question = question_in(flags, by);
  const InputOptions input = flags.source.input.parse();
  if (flags.against == "-" && flags.source.trace == "-") {
    throw UsageError("standard input can be read only once");
  }
  if (!flags.save.empty() && !flags.source.trace.empty()) {
    throw UsageError("--save is for a program, which goes after --");
  }
  WhyOutputs outputs(flags, input, measure_in(flags.measure, question.settings.model.is_linux));

  const auto capture = flags.source.trace.empty() ? capture_for_why(flags, by) : nullptr;
  const auto file = capture ? nullptr : open_trace(flags.source.trace, input);
  SavedTrace saved(file ? *file : *capture, flags.save);
  TraceReader& trace = saved.reader();
  const std::string name = capture ? shell_line(trace.header().command) : flags.source.trace;
  if (by) why::require_sites(name, trace.header(), *by);
  const std::optional<why::Explanation> old = explain_old(flags, input, by, question);
  question.quiet_reading = capture != nullptr;
  const why::Explanation now =
      saved.keep_through("why", [&] { return why::explain(name, trace, question); });

  const why::View view{now, old ? &*old : nullptr, by, invocation()};
  if (capture) {
    std::cerr << '\n' << why::explanation_text(view, top, terminal_width(STDERR_FILENO));
  } else {
    print_notes(now.workload);
  }
  outputs.write(view);
  if (capture) return capture->exit_status();
  if (std::ranges::count(flags.paths(), "-") == 0) {
    print(why::explanation_text(view, top, terminal_width(STDOUT_FILENO)));
  }
  return 0;
}

void add_why_options(CLI::App& command, WhyFlags& flags) {
  add_word_option(
      command, "--by", join(why::kGroupingNames, "|"), flags.by,
      "What a row stands for; the last four need a trace that was recorded with --sites");
  add_word_option(
      command, "--against", "FILE", flags.against,
      "Compare with this older trace at the same size of memory, and show what has become "
      "better and worse");
  add_word_option(command, "--top", "N", flags.top,
                  "How many rows a table in the terminal shows, or all");
  command.add_flag("--own-code", flags.own_code,
                   "Charge what a library does to the line of your own that called it");
  add_word_option(
      command, "--measure", "COLUMN", flags.measure,
      "The column that --folded counts and pprof shows first, as in refaults or dirty_evictions "
      "(default: faults)");
}

}  // namespace

Command add_why_command(CLI::App& app) {
  auto flags = std::make_shared<WhyFlags>();
  CLI::App* command =
      app.add_subcommand("why", "Name the code and the data behind the faults and writes");
  command->footer(
      "Give --model linux to explain the paging that size predicts. A program after -- uses "
      "standard input and output as usual, and the tables then go to standard error.\n"
      "pagegrind why -- sort words.txt -o sorted.txt\n"
      "pagegrind why --model linux --memory 64M --by line --html sort.html sort.pgt\n"
      "pagegrind why new.pgt --against old.pgt");
  add_why_options(*command, *flags);
  add_simulation_options(*command, flags->simulation);
  add_source_options(*command, flags->source);
  add_output_options(*command, flags->output);
  add_output_option(*command, "--callgrind", flags->callgrind, "Write a profile for KCachegrind");
  add_output_option(*command, "--pprof", flags->pprof, "Write a profile for pprof");
  add_output_option(*command, "--folded", flags->folded, "Write folded stacks for flamegraph.pl");
  add_output_option(*command, "--save", flags->save, "");
  const auto reword = [&](const char* name, const char* type, const char* help) {
    command->get_option(name)->type_name(type)->description(help);
  };
  reword("--policy", "NAME[:KEY=VALUE]",
         "The policy to simulate (default: clock; under linux, linux-mglru)");
  reword("--memory", "SIZE",
         "The size of memory: bytes with a unit, as in 64M, or a share of the most that the "
         "program uses at once (default: a size at which the program pages)");
  reword("--frames", "N", "The size of memory, in frames of one page each");
  reword("--save", "FILE", "Also save the program's trace, as a .pgt file");
  reword("--csv", "FILE", "Write every row of the table; - is standard output");
  reword("--json", "FILE", "Write every row and the settings; - is standard output");
  reword("--html", "FILE",
         "Write a flame graph and tables that open offline; - is standard output");
  return {command, [command, flags] {
            return with_source(*command, flags->source, [&] { return run_why(*flags); });
          }};
}

}  // namespace pagegrind
