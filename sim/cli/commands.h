// The subcommands. Each file adds its options to the parser and returns what to do with them.
#pragma once

#include <CLI/CLI.hpp>
#include <functional>

namespace pagegrind {

struct Command {
  CLI::App* parser;
  std::function<int()> run;  // returns the exit status, or throws Error
};

// The words that started this process, for results to record.
const std::vector<std::string>& invocation();

// Throws a UsageError that suggests the nearest name.
const CLI::App& find_command(const CLI::App& app, std::string_view name);

Command add_convert_command(CLI::App& app);
Command add_curve_command(CLI::App& app);
Command add_experiment_command(CLI::App& app);
Command add_generate_command(CLI::App& app);
Command add_help_command(CLI::App& app);
Command add_info_command(CLI::App& app);
Command add_mix_command(CLI::App& app);
Command add_record_command(CLI::App& app);
Command add_run_command(CLI::App& app);
Command add_policies_command(CLI::App& app);
Command add_replay_command(CLI::App& app);
Command add_report_command(CLI::App& app);
Command add_size_command(CLI::App& app);
Command add_why_command(CLI::App& app);

}  // namespace pagegrind
