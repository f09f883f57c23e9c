#include "sim/cli/simulation_options.h"

#include <CLI/CLI.hpp>

#include "sim/base/text.h"
#include "sim/cli/help/parser.h"
#include "sim/io/error.h"
#include "sim/plugin/loader.h"
#include "sim/sweep/broadcast.h"

namespace pagegrind {
namespace {

constexpr const char* kSimulationGroup = "Simulation";

std::string list_in(std::string_view option, const std::vector<std::string>& words) {
  if (std::ranges::count(words, "") > 0) throw UsageError("{}: the list is empty", option);
  return join(std::vector<std::string_view>(words.begin(), words.end()), ",");
}

std::vector<std::string_view> policy_names() {
  const Registry registry;
  std::vector<std::string_view> names{"all"};
  for (const PolicyInfo* info : registry.policies()) names.push_back(info->about.name);
  return names;
}

}  // namespace

ChoiceText SimulationFlags::text() const {
  return {list_in("--policy", policies), list_in("--memory", memory), list_in("--frames", frames),
          settings};
}

Choice SimulationFlags::choice() const {
  return or_usage_error(choose(registry_with(plugins), text()));
}

Plan SimulationFlags::plan() const { return plan_of(choice(), threads_in(jobs)); }

void add_simulation_options(CLI::App& command, SimulationFlags& flags) {
  const auto list = [&](const char* name, const char* type, std::vector<std::string>& words,
                        const std::string& help) {
    return command.add_option(name, words, help)
        ->type_name(type)
        ->allow_extra_args(false)
        ->group(kSimulationGroup);
  };
  CLI::Option* policy = list("--policy", "NAME[:KEY=VALUE],...", flags.policies,
                             fmt::format("The policies to simulate, or all; pagegrind policies "
                                         "lists them (default: {}; under linux, {})",
                                         kDefaultPolicies, kDefaultLinuxPolicies));
  help::offer(policy, policy_names());
  add_plugin_option(command, flags.plugins);
  list("--memory", "SIZE,...", flags.memory,
       fmt::format("Sizes of memory: bytes with a unit, as in 64M, or shares of the most that the "
                   "program uses at once (default: {}; under linux, {})",
                   kDefaultMemory, kDefaultLinuxMemory));
  list("--frames", "N,...", flags.frames, "Sizes of memory, in frames of one page each");

  for (const Reach reach : {Reach::kPaging, Reach::kCounts, Reach::kSeries}) {
    add_setting_options(command, flags.settings, reach);
  }
  add_jobs_option(command, flags.jobs);
}

void add_setting_options(CLI::App& command, SettingsText& settings, Reach reach) {
  for (const Setting& setting : all_settings()) {
    if (setting.reach != reach) continue;
    const std::string name = "--" + std::string(setting.name);
    const std::string help = setting.help_with_preset();
    if (setting.is_flag()) {
      command.add_flag(name, settings.*setting.flag, help)->group(kSimulationGroup);
      continue;
    }
    CLI::Option* option =
        add_word_option(command, name, std::string(setting.type), settings.*setting.text, help)
            ->group(kSimulationGroup);
    help::offer(option, split(setting.offers, '|'));
  }
}

CLI::Option* add_word_option(CLI::App& command, const std::string& name, const std::string& type,
                             std::string& value, const std::string& help) {
  return command.add_option(name, value, help)->type_name(type)->check([](const std::string& word) {
    return word.empty() ? "the value is empty" : "";
  });
}

void add_plugin_option(CLI::App& command, std::vector<std::string>& files) {
  command
      .add_option("--plugin", files, "Add the policies of a plug-in that pagegrind-c++ compiled")
      ->type_name("FILE")
      ->check([](const std::string& word) { return word.empty() ? "the name is empty" : ""; })
      ->allow_extra_args(false)
      ->group(kSimulationGroup);
}

void add_jobs_option(CLI::App& command, std::string& jobs) {
  command
      .add_option("-j,--jobs", jobs, "How many threads to use (default: one for each processor)")
      ->type_name("N")
      ->group(kSimulationGroup);
}

unsigned threads_in(const std::string& jobs) {
  constexpr std::uint64_t kMostThreads = 4096;
  if (jobs.empty()) return available_processors();
  const std::uint64_t threads = parse_count(jobs).value_or(0);
  if (threads < 1 || threads > kMostThreads) {
    throw UsageError("--jobs '{}': must be a whole number from 1 to {}", jobs, kMostThreads);
  }
  return static_cast<unsigned>(threads);
}

}  // namespace pagegrind
