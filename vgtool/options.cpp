#include "vgtool/options.h"

#include <algorithm>
#include <initializer_list>
#include <utility>

#include "sim/base/text.h"
#include "sim/settings/declarations.h"
#include "vgtool/valgrind_api.h"

namespace pagegrind::tool {
namespace {

[[noreturn]] void refuse(const std::string& message) {
  VG_(fmsg)("%s\n", message.c_str());
  VG_(exit)(2);
}

template <class T>
T or_refuse(Expected<T> parsed) {
  if (!parsed) refuse(parsed.failure().message);
  return std::move(*parsed);
}

std::uint64_t count_option(const std::string& name, const std::string& text) {
  const auto count = parse_count(text);
  if (!count) refuse(name + " " + text + ": expected a whole number");
  return *count;
}

}  // namespace

bool OptionParser::take(std::string_view word) {
  for (const auto& [name, flag] : std::initializer_list<std::pair<std::string_view, bool*>>{
           {"--no-filter", &no_filter_},
           {"--sites", &sites_},
           {"--start-paused", &start_paused_},
           {"--findings-only", &findings_only_}}) {
    if (word == name) return *flag = true;
  }
  for (const auto& [name, value] : std::initializer_list<std::pair<std::string_view, std::string*>>{
           {"--out=", &out_},
           {"--I1=", &i1_},
           {"--D1=", &d1_},
           {"--LL=", &ll_},
           {"--max-references=", &max_references_},
           {"--skip-instructions=", &skip_instructions_},
           {"--policy=", &choice_.policies},
           {"--memory=", &choice_.memory},
           {"--frames=", &choice_.frames},
           {"--session=", &session_},
           {"--execs=", &execs_}}) {
    if (!word.starts_with(name)) continue;
    *value = word.substr(name.size());
    return true;
  }
  return std::ranges::any_of(all_settings(), [&](const Setting& setting) {
    return setting.take_option(choice_.settings, word);
  });
}

Options OptionParser::finish() const {
  Options options{.out = out_,
                  .session = session_,
                  .keep_references = !findings_only_,
                  .skip_instructions = count_option("--skip-instructions", skip_instructions_),
                  .start_paused = start_paused_,
                  .execs = count_option("--execs", execs_)};
  if (!no_filter_) {
    options.geometry = or_refuse(parse_geometry(i1_, d1_, ll_));
  } else if (!(i1_ + d1_ + ll_).empty()) {
    refuse("--no-filter leaves no cache for --I1, --D1 or --LL to set");
  }
  if (!max_references_.empty()) {
    options.max_references = count_option("--max-references", max_references_);
    if (options.max_references == 0) refuse("--max-references must be at least 1");
  }
  if (!(choice_.policies + choice_.memory + choice_.frames).empty()) {
    options.simulation = plan_simulation(options.geometry);
  } else if (out_.empty()) {
    options.out = "pagegrind.out.%p.pgt";
  }
  options.sites = sites_ && options.keep_references && !(options.out + session_).empty();
  return options;
}

SimulationPlan OptionParser::plan_simulation(const std::optional<CacheGeometry>& geometry) const {
  const Choice choice = or_refuse(choose(Registry(), choice_));
  const auto line = geometry ? std::optional(geometry->ll.line) : std::nullopt;
  if (const auto failure = check_trace(choice.settings, geometry.has_value(), line)) {
    refuse(failure->message);
  }
  return {choice.settings, or_refuse(online_jobs(choice))};
}

void OptionParser::print_usage() {
  VG_(printf)
  ("%s",
   R"(    --out=FILE                record to FILE; %p is the process id [pagegrind.out.%p.pgt]
    --I1=SIZE,WAYS,LINE|none  first-level instruction cache [32768,8,64]
    --D1=SIZE,WAYS,LINE|none  first-level data cache [32768,8,64]
    --LL=SIZE,WAYS,LINE       last-level cache [1048576,16,64]
    --no-filter               record every fetch, load and store, without caches
    --max-references=N        stop the program after N references
    --skip-instructions=N     leave out the first N instructions
    --start-paused            record nothing until PAGEGRIND_REGION_BEGIN()
    --sites                   also record call stacks, by file and offset, and allocations

  to simulate at once, and record only if --out is given:
    --policy=NAME,...         online policies, or all [those of the WS-CLOCK paper, and lru]
    --frames=N,...            sizes of memory, in frames
    --memory=SIZE,...         sizes of memory, in bytes with a unit
)");
  for (const Setting& setting : all_settings()) {
    const std::string option =
        std::string(setting.name) + (setting.is_flag() ? "" : "=") + std::string(setting.type);
    VG_(printf)("    --%-23s %s\n", option.c_str(), setting.help_with_preset().c_str());
  }
}

}  // namespace pagegrind::tool
