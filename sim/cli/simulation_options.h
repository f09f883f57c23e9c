// The options that say what to simulate.
#pragma once

#include <string>
#include <vector>

#include "sim/settings/declarations.h"
#include "sim/sweep/plan.h"

namespace CLI {
class App;
}

namespace pagegrind {

// As typed. A list option may be given several times.
struct SimulationFlags {
  std::vector<std::string> policies;
  std::vector<std::string> plugins;
  std::vector<std::string> memory;
  std::vector<std::string> frames;
  SettingsText settings;
  std::string jobs;

  bool names_sizes() const { return !memory.empty() || !frames.empty(); }
  ChoiceText text() const;
  // These throw a UsageError, or an Error for a plug-in that cannot be loaded.
  Choice choice() const;
  Plan plan() const;
};

void add_simulation_options(CLI::App& command, SimulationFlags& flags);
// Those of one reach alone: Reach::kPaging gives the options that cut a trace into pages.
void add_setting_options(CLI::App& command, SettingsText& settings, Reach reach);

// An option that keeps its word as typed, and refuses an empty one.
CLI::Option* add_word_option(CLI::App& command, const std::string& name, const std::string& type,
                             std::string& value, const std::string& help);
void add_plugin_option(CLI::App& command, std::vector<std::string>& files);

void add_jobs_option(CLI::App& command, std::string& jobs);
// Throws a UsageError.
unsigned threads_in(const std::string& jobs);

}  // namespace pagegrind
