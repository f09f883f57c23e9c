#include "sim/experiment/runner.h"

#include <sys/stat.h>

#include <algorithm>
#include <set>

#include "sim/experiment/digest.h"
#include "sim/experiment/locate.h"
#include "sim/io/console.h"
#include "sim/sweep/sweep.h"

namespace pagegrind {
namespace {

std::size_t batch_size(std::size_t threads) { return std::max(kJobsInBatch, 4 * threads); }

std::string stamp_of(const std::string& path) {
  struct stat status {};
  if (::stat(path.c_str(), &status) != 0) throw os_error(path, "read");
  return fmt::format("{} {}.{}", status.st_size, status.st_mtim.tv_sec, status.st_mtim.tv_nsec);
}

Node place_of(const TraceRecipe& trace) { return {.place = trace.place}; }

// Those that can share a pass over their trace.
std::vector<JobNumbers> by_reading(const Experiment& experiment, const JobNumbers& jobs) {
  std::vector<JobNumbers> readings(experiment.jobs().size());
  for (const std::size_t job : jobs) readings[experiment.jobs()[job].reading].push_back(job);
  std::erase(readings, JobNumbers());
  return readings;
}

}  // namespace

Runner::Runner(const Experiment& experiment, JobNumbers jobs, const Registry& registry,
               std::vector<std::string> plugins)
    : experiment_(experiment),
      jobs_(std::move(jobs)),
      registry_(registry),
      plugins_(std::move(plugins)),
      paths_(locate_traces(experiment, jobs_)) {
  for (const JobNumbers& reading : by_reading(experiment_, jobs_)) {
    const Plan plan = plan_of(reading);
    const TraceRecipe& trace = *experiment_.jobs()[reading.front()].trace;
    blaming(place_of(trace),
            [&] { check_plan(plan, trace.open(paths_, plan.settings)->header()); });
  }
}

std::vector<std::string> Runner::input_paths() const {
  std::vector<std::string> paths = plugins_;
  paths.push_back(experiment_.source().file);
  for (const auto& [file, path] : paths_) paths.push_back(path);
  return paths;
}

std::vector<InputDigest> Runner::digests() const {
  std::vector<InputDigest> all{{"the plug-ins", plugins_digest_}};
  for (const auto& [name, file] : files_) all.push_back({"the trace " + name, file.digest});
  return all;
}

void Runner::take_digests() {
  // Two builds of one version may differ.
  program_digest_ = digest_of_file("/proc/self/exe");
  for (const std::string& plugin : plugins_) plugins_digest_ += digest_of_file(plugin);
  for (const auto& [name, path] : paths_) {
    files_[name].stamp = stamp_of(path);
    files_[name].digest = digest_of_file(path);
  }
}

// All that a job's outcome depends on, and nothing else: a new figure redoes no job.
std::string Runner::key_of(std::size_t job) const {
  const ExperimentJob& of = experiment_.jobs()[job];
  std::string facts =
      fmt::format("{} {} {} {} {} {} {}", program_digest_, plugins_digest_, of.identity(),
                  of.trace->definition, of.keeps_series, of.settings.interval, of.profiles);
  for (const std::string& file : of.trace->files) facts += files_.at(file).digest;
  return digest_of(facts);
}

Plan Runner::plan_of(std::span<const std::size_t> batch) const {
  Plan plan{.settings = experiment_.jobs()[batch.front()].settings};
  for (const std::size_t number : batch) {
    const ExperimentJob& job = experiment_.jobs()[number];
    plan.jobs.push_back(
        {registry_.parse(job.policy, job.settings.model)->front(), job.size, job.settings});
    plan.profile |= job.profiles;
  }
  return plan;
}

Results Runner::run_batch(std::span<const std::size_t> batch, unsigned threads) const {
  Plan plan = plan_of(batch);
  plan.threads = threads;
  const TraceRecipe& trace = *experiment_.jobs()[batch.front()].trace;
  Results results = blaming(
      place_of(trace), [&] { return sweep(trace.name, *trace.open(paths_, plan.settings), plan); });
  for (const std::string& file : trace.files) {
    if (stamp_of(paths_.at(file)) != files_.at(file).stamp) {
      throw Error("{}: it changed while the experiment ran", paths_.at(file));
    }
  }
  for (std::size_t i = 0; i < batch.size(); ++i) {
    if (!experiment_.jobs()[batch[i]].keeps_series) results.rows[i].series = {};
  }
  return results;
}

Results Runner::run(Journal& journal, unsigned threads) {
  take_digests();
  std::map<std::size_t, std::string> keys;
  std::set<std::string> wanted;
  for (const std::size_t job : jobs_) wanted.insert(keys[job] = key_of(job));
  auto recovered = journal.recover(wanted);

  std::map<std::size_t, JobOutcome> done;
  JobNumbers waiting;
  for (const std::size_t job : jobs_) {
    if (auto entry = recovered.extract(keys[job])) {
      done[job] = std::move(entry.mapped());
    } else {
      waiting.push_back(job);
    }
  }
  if (!done.empty()) {
    note(fmt::format("{}: resuming, with {} of {} done", journal.path(), grouped(done.size()),
                     counted(jobs_.size(), "job")));
  }

  Progress progress(experiment_.source().name);
  const std::string unit = "of " + counted(jobs_.size(), "job");
  for (const JobNumbers& reading : by_reading(experiment_, waiting)) {
    for (std::span rest(reading); !rest.empty();) {
      progress.update(done.size(), unit,
                      static_cast<double>(done.size()) / static_cast<double>(jobs_.size()));
      const std::span batch = rest.first(std::min(rest.size(), batch_size(threads)));
      rest = rest.subspan(batch.size());
      Results results = run_batch(batch, threads);
      std::vector<std::string> batch_keys;
      for (const std::size_t job : batch) batch_keys.push_back(keys[job]);
      journal.add(batch_keys, results);
      auto outcomes = outcomes_in(std::move(results), journal.path());
      for (std::size_t i = 0; i < batch.size(); ++i) done[batch[i]] = std::move(outcomes[i]);
    }
  }
  return assemble(experiment_, std::move(done));
}

}  // namespace pagegrind
