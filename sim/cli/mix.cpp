#include "sim/trace/mix.h"

#include <algorithm>
#include <memory>

#include "sim/base/text.h"
#include "sim/cli/commands.h"
#include "sim/cli/input_options.h"
#include "sim/cli/words.h"
#include "sim/io/console.h"
#include "sim/io/error.h"
#include "sim/trace/open.h"
#include "sim/trace/pgt/writer.h"

namespace pagegrind {
namespace {

// As typed.
struct MixFlags {
  std::vector<std::string> traces;
  std::string starts;
  std::string ends;
  std::string slice = count_text(MixOptions{}.slice);
  bool loop = false;
  InputFlags input;
  std::string output;
};

// One for each trace; an empty place in the list gives none.
std::vector<std::optional<std::uint64_t>> times_in(std::string_view option, std::string_view list,
                                                   std::size_t traces) {
  std::vector<std::optional<std::uint64_t>> times(traces);
  if (list.empty()) return times;
  const auto words = split(list, ',');
  if (words.size() != traces) {
    throw UsageError("{} {}: expected one place for each trace, {} in all; a place may be empty",
                     option, list, traces);
  }
  for (std::size_t i = 0; i < traces; ++i) {
    if (!words[i].empty()) times[i] = count_in(option, words[i]);
  }
  return times;
}

MixOptions parse_mix(const MixFlags& flags) {
  const InputOptions input = flags.input.parse();
  const auto starts = times_in("--start", flags.starts, flags.traces.size());
  const auto ends = times_in("--end", flags.ends, flags.traces.size());
  MixOptions options{.slice = count_in("--slice", flags.slice)};
  for (std::size_t i = 0; i < flags.traces.size(); ++i) {
    const std::string& path = flags.traces[i];
    const bool loop = flags.loop && ends[i];
    if (path == "-" && (loop || std::ranges::count(flags.traces, path) > 1)) {
      throw UsageError("standard input can be read only once, so it cannot repeat in a mix");
    }
    options.parts.push_back({.name = path,
                             .open = [path, input] { return open_trace(path, input); },
                             .start = starts[i].value_or(0),
                             .end = ends[i],
                             .loop = loop});
  }
  if (flags.loop && std::ranges::none_of(options.parts, &MixPart::loop)) {
    throw UsageError("--loop repeats a trace until its end, so give --end too");
  }
  return options;
}

int run_mix(const MixFlags& flags) {
  require_distinct({&flags.output, 1}, flags.traces);
  const auto mix = mix_traces(parse_mix(flags));
  save_pgt(*mix, flags.output);
  for (const std::string& remark : mix->summary().notes) note(remark);
  return 0;
}

}  // namespace

Command add_mix_command(CLI::App& app) {
  auto flags = std::make_shared<MixFlags>();
  CLI::App* command = app.add_subcommand("mix", "Join traces as programs that take turns");
  command->footer(
      "--start and --end take one time for each trace. Time is the number of accesses in the mix "
      "so far.\n"
      "pagegrind mix editor.pgt player.pgt --start 0,500000 -o both.pgt");
  command->add_option("TRACE", flags->traces, "A trace of any format")->type_name("")->required();
  command->add_option("-o,--output", flags->output, "The .pgt file; - is standard output")
      ->type_name("FILE")
      ->required();
  command->add_option("--start", flags->starts, "When each trace joins (default: 0)")
      ->type_name("N,N,...");
  command->add_option("--end", flags->ends, "When each trace leaves (default: once it is over)")
      ->type_name("N,N,...");
  command->add_flag("--loop", flags->loop, "Repeat each trace until its time in --end");
  command->add_option("--slice", flags->slice, "How many accesses a trace makes in one turn")
      ->type_name("N")
      ->capture_default_str();
  add_input_options(*command, flags->input);
  return {command, [flags] { return run_mix(*flags); }};
}

}  // namespace pagegrind
