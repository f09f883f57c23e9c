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

// Whoever loads a plug-in and names no policy wants to see it beside the usual ones.
std::vector<PolicySpec> chosen_policies(const SimulationFlags& flags) {
  const Registry registry = registry_with(flags.plugins);
  auto specs = or_usage_error(registry.parse(list_in("--policy", flags.policies)));
  if (flags.policies.empty()) {
    const auto all = or_usage_error(registry.parse("all"));
    specs.insert(specs.end(), all.begin() + std::ssize(Registry().policies()), all.end());
  }
  return specs;
}

std::vector<std::string_view> policy_names() {
  const Registry registry;
  std::vector<std::string_view> names{"all"};
  for (const PolicyInfo* info : registry.policies()) names.push_back(info->about.name);
  return names;
}

void add_setting(CLI::App& command, const char* name, const char* type, std::string& value,
                 const char* help) {
  command.add_option(name, value, fmt::format("{} (default: {})", help, value))
      ->type_name(type)
      ->group(kSimulationGroup);
}

}  // namespace

Plan SimulationFlags::plan() const {
  const Settings parsed = or_usage_error(parse_settings(settings));
  const auto specs = chosen_policies(*this);
  const bool sized = !memory.empty() || !frames.empty();
  const auto sizes = or_usage_error(
      parse_memory_sizes(sized ? list_in("--memory", memory) : std::string(kDefaultMemory),
                         list_in("--frames", frames), parsed.page_size));
  Plan made{
      .settings = parsed, .jobs = every_job(specs, sizes, parsed), .threads = threads_in(jobs)};
  // What no trace could mend is refused before one is opened.
  check_plan(made, {.filtered = true});
  return made;
}

void add_simulation_options(CLI::App& command, SimulationFlags& flags) {
  const auto list = [&](const char* name, const char* type, std::vector<std::string>& words,
                        const std::string& help) {
    return command.add_option(name, words, help)
        ->type_name(type)
        ->allow_extra_args(false)
        ->group(kSimulationGroup);
  };
  CLI::Option* policy =
      list("--policy", "NAME[:KEY=VALUE],...", flags.policies,
           fmt::format("Policies, or all; see pagegrind policies (default: {})", kDefaultPolicies));
  help::offer(policy, policy_names());
  add_plugin_option(command, flags.plugins);
  list("--memory", "SIZE,...", flags.memory,
       fmt::format("Shares of the footprint, or bytes with a unit, as in 64M (default: {})",
                   kDefaultMemory));
  list("--frames", "N,...", flags.frames, "Sizes of memory, in frames");

  SettingsText& settings = flags.settings;
  add_paging_options(command, settings);
  add_setting(command, "--device", "NAME[:KEY=VALUE]", settings.device,
              "The swap device: pcm, flash, hdd or custom:read-ns=N:write-ns=N");
  add_setting(command, "--dram-share", "SHARE", settings.dram_share, "Of hybrid memory's frames");
  add_setting(command, "--warmup", "N", settings.warmup, "References to run before counting");
  add_setting(command, "--late-writebacks", "fault|merge", settings.late_writebacks,
              "A write-back to an evicted page faults, or is charged to that eviction");
  add_setting(command, "--seed", "N", settings.seed, "For policies that choose at random");
  add_setting(command, "--interval", "N", settings.interval,
              "References to a point of the time series");
  add_jobs_option(command, flags.jobs);
}

void add_paging_options(CLI::App& command, SettingsText& settings) {
  add_setting(command, "--page-size", "SIZE", settings.page_size, "From 512 to 2M");
  add_setting(command, "--subpage-size", "SIZE", settings.subpage_size,
              "What one dirty bit covers, from a cache line to the page");
  command
      .add_flag("--ignore-unmaps", settings.ignore_unmaps,
                "Keep pages that the program has freed, as the papers do")
      ->group(kSimulationGroup);
}

void add_plugin_option(CLI::App& command, std::vector<std::string>& files) {
  command.add_option("--plugin", files, "Add the policies of a file made by pagegrind-c++")
      ->type_name("FILE")
      ->check([](const std::string& word) { return word.empty() ? "the name is empty" : ""; })
      ->allow_extra_args(false)
      ->group(kSimulationGroup);
}

void add_jobs_option(CLI::App& command, std::string& jobs) {
  command.add_option("-j,--jobs", jobs, "Threads (default: one for each processor)")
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
