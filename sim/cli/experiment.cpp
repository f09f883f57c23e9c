#include <algorithm>
#include <memory>
#include <set>

#include "sim/base/text.h"
#include "sim/cli/commands.h"
#include "sim/cli/outputs.h"
#include "sim/cli/simulation_options.h"
#include "sim/experiment/grid.h"
#include "sim/experiment/locate.h"
#include "sim/experiment/runner.h"
#include "sim/experiment/shards.h"
#include "sim/experiment/slurm.h"
#include "sim/io/console.h"
#include "sim/plugin/loader.h"
#include "sim/report/findings_text.h"
#include "sim/report/text_grid.h"

namespace pagegrind {
namespace {

// As typed.
struct ExperimentFlags {
  std::string experiment;
  std::vector<std::string> plugins;
  std::string jobs;
  std::string journal;
  std::string shard;
  bool slurm = false;
  std::string tasks;
  std::vector<std::string> sbatch_options;
  OutputFlags output;

  // Only what the results depend on, so that every way to divide the work records the same.
  std::vector<std::string> arguments() const {
    std::vector<std::string> words{experiment.starts_with('-') ? "./" + experiment : experiment};
    for (const std::string& plugin : plugins) words.push_back("--plugin=" + plugin);
    return words;
  }
};

Shard shard_in(const std::string& word) {
  const auto pieces = split(word, '/');
  Shard shard{.number = parse_count(pieces.front()).value_or(0),
              .count = parse_count(pieces.back()).value_or(0)};
  if (pieces.size() != 2 || shard.number < 1 || shard.number > shard.count ||
      shard.count > kMaxJobs) {
    throw UsageError("--shard '{}': expected I/N, with I from 1 to N and N up to {}", word,
                     grouped(kMaxJobs));
  }
  return shard;
}

std::uint64_t tasks_in(const std::string& word, std::uint64_t jobs) {
  constexpr std::uint64_t kMostUsualTasks = 100;
  if (word.empty()) return std::min((jobs - 1) / kJobsInBatch + 1, kMostUsualTasks);
  const std::uint64_t tasks = parse_count(word).value_or(0);
  if (tasks < 1) throw UsageError("--tasks '{}': must be a whole number of at least 1", word);
  return std::min(tasks, jobs);
}

int list_experiments() {
  TextGrid grid("lrl");
  grid.add({"name", "jobs", "title"});
  for (const std::string& name : shipped_experiments()) {
    const Experiment experiment = load_experiment(name, Registry());
    grid.add({name, grouped(experiment.jobs().size()), experiment.title()});
  }
  print(grid.text() + "\nRun one with: pagegrind experiment NAME, or your own with FILE.toml\n");
  return 0;
}

int submit_experiment(const ExperimentFlags& flags, const CLI::App& command,
                      const Experiment& experiment) {
  SlurmRequest request{.name = experiment.source().name,
                       .arguments = flags.arguments(),
                       .sbatch_options = flags.sbatch_options,
                       .threads = flags.jobs.empty() ? 1 : threads_in(flags.jobs)};
  request.tasks =
      tasks_in(take_throttle("--tasks", flags.tasks, request), experiment.jobs().size());
  for (const CLI::Option* option : command.get_options()) {
    if (option->get_group() == "Output" && option->count() > 0) {
      request.outputs.push_back(option->get_name() + "=" + option->results().back());
    }
  }
  print(submit_to_slurm(request));
  return 0;
}

int run_experiment(const ExperimentFlags& flags, const CLI::App& command) {
  if (command.count("EXPERIMENT") == 0) {
    if (!command.parse_order().empty()) {
      throw UsageError("name an experiment; pagegrind experiment alone lists those that ship");
    }
    return list_experiments();
  }
  const bool sharded = command.count("--shard") > 0;
  Shard shard = sharded ? shard_in(flags.shard) : Shard();
  const unsigned threads = threads_in(flags.jobs);
  const Registry registry = registry_with(flags.plugins);
  const Experiment experiment = load_experiment(flags.experiment, registry);
  const ExperimentSource& source = experiment.source();
  const JobNumbers jobs = jobs_of_shard(experiment, shard.number, shard.count);
  Runner runner(experiment, jobs, registry, flags.plugins);
  Outputs outputs(flags.output, runner.input_paths());
  if (flags.slurm) {
    if (outputs.take_standard_output()) throw UsageError("with --slurm, an output must be a file");
    return submit_experiment(flags, command, experiment);
  }

  const std::string part = sharded ? fmt::format(".{}-of-{}", shard.number, shard.count) : "";
  std::vector<std::string> written = flags.output.paths();
  written.push_back(flags.journal.empty() ? plain_file_name(source.name) + part + ".journal"
                                          : flags.journal);
  require_distinct(written, runner.input_paths());
  Journal journal(written.back());
  Results results = runner.run(journal, threads);

  results.command = flags.arguments();
  results.command.insert(results.command.begin(), {"pagegrind", "experiment"});
  if (sharded) {
    results.shard = {shard.number,
                     shard.count,
                     source.name,
                     source.text,
                     source.policies,
                     runner.digests(),
                     {jobs.begin(), jobs.end()}};
  } else {
    results.findings = experiment.findings(results.rows);
  }
  std::set<std::string> noted;
  for (const Workload& workload : results.workloads) {
    if (noted.insert(workload.trace).second) print_notes(workload);
  }
  outputs.write(results);
  if (sharded && !flags.output.json.empty()) {
    note(fmt::format("shard {} is done: {} of {}", flags.shard, grouped(jobs.size()),
                     counted(experiment.jobs().size(), "job")));
  } else if (!outputs.take_standard_output()) {
    print(findings_or_table(results));
  }
  if (flags.journal.empty()) journal.remove();
  return 0;
}

}  // namespace

Command add_experiment_command(CLI::App& app) {
  auto flags = std::make_shared<ExperimentFlags>();
  CLI::App* command =
      app.add_subcommand("experiment", "Reproduce a paper, or run a sweep from a TOML file");
  command->footer(
      "With no argument it lists the experiments that ship. One that is interrupted resumes when "
      "it is started again.\n"
      "pagegrind experiment ws-clock --html ws-clock.html\n"
      "pagegrind experiment mine.toml --slurm --sbatch=--time=30 --csv mine.csv");
  command
      ->add_option("EXPERIMENT", flags->experiment,
                   "The name of a shipped experiment, or a .toml file")
      ->type_name("");
  add_plugin_option(*command, flags->plugins);
  add_jobs_option(*command, flags->jobs);
  const auto option = [&](const char* name, const char* type, auto& value, const char* help) {
    return command->add_option(name, value, help)->type_name(type)->group("Dividing the work");
  };
  CLI::Option* journal =
      option("--journal", "FILE", flags->journal,
             "Save finished jobs in this file, and keep it afterwards (default: NAME.journal, "
             "removed at the end)")
          ->check([](const std::string& word) { return word == "-" ? "it must be a file" : ""; });
  CLI::Option* shard =
      option("--shard", "I/N", flags->shard,
             "Do only part I of N, counting from 1; report merges the parts' --json files");
  CLI::Option* slurm =
      command
          ->add_flag("--slurm", flags->slurm,
                     "Submit the shards to Slurm as a job array, with a job that merges them")
          ->group(shard->get_group())
          ->excludes(shard, journal);
  option("--tasks", "N[%M]", flags->tasks,
         "The array has N tasks, of which at most M run at once (default: one task for 32 jobs, up "
         "to 100)")
      ->needs(slurm);
  option("--sbatch", "OPTION", flags->sbatch_options,
         "Pass an option on to sbatch, as in --sbatch=--time=30")
      ->allow_extra_args(false)
      ->check([](const std::string& word) {
        return word.starts_with('-') ? "" : "give a whole option, as in --sbatch=--time=30";
      })
      ->needs(slurm);
  add_output_options(*command, flags->output);
  return {command, [flags, command] { return run_experiment(*flags, *command); }};
}

}  // namespace pagegrind
