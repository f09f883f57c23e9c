#include "sim/experiment/shards.h"

#include <algorithm>
#include <map>
#include <numeric>

#include "sim/base/text.h"
#include "sim/experiment/grid.h"
#include "sim/experiment/outcome.h"
#include "sim/experiment/runner.h"
#include "sim/io/console.h"

namespace pagegrind {
namespace {

// A shard takes slices from all over the experiment, which evens out long and short traces. But
// each slice reads a trace, which costs as much as several jobs.
std::uint64_t slices_in(std::uint64_t jobs) {
  constexpr std::uint64_t kShortSlice = 12;
  constexpr std::uint64_t kEnoughSlices = 4;
  return std::max(std::clamp<std::uint64_t>(jobs / kShortSlice, 1, kEnoughSlices),
                  jobs / kJobsInBatch);
}

// Remembers what the first shard to speak of something said.
class Agreement {
 public:
  void require(const std::string& file, const std::string& subject, const std::string& said) {
    const auto& [first_file, first_said] =
        first_.emplace(subject, std::pair(file, said)).first->second;
    if (said != first_said) {
      throw Error("{} and {} do not belong together: they differ in {}", first_file, file, subject);
    }
  }

 private:
  std::map<std::string, std::pair<std::string, std::string>> first_;
};

void require_one_experiment(const std::vector<SavedResults>& shards) {
  Agreement agreement;
  for (const auto& [file, results] : shards) {
    const Shard& shard = *results.shard;
    if (shard.number < 1 || shard.number > shard.count || shard.count > kMaxJobs ||
        shard.jobs.size() != results.rows.size()) {
      throw Error("{}: its \"shard\" is damaged", file);
    }
    agreement.require(file, "the experiment's name", shard.experiment);
    agreement.require(file, "the experiment's file", shard.text);
    agreement.require(file, "the number of shards", count_text(shard.count));
    agreement.require(file, "the version of pagegrind", results.version);
    for (const auto& [name, digest] : shard.inputs) agreement.require(file, name, digest);
  }
}

// "2,5-7", as sbatch --array takes them.
std::string ranges_text(const std::vector<std::uint64_t>& rising) {
  std::string text;
  for (std::size_t first = 0, last = 0; first < rising.size(); first = ++last) {
    while (last + 1 < rising.size() && rising[last + 1] == rising[last] + 1) ++last;
    text += fmt::format("{}{}", first == 0 ? "" : ",", rising[first]);
    if (last > first) text += fmt::format("-{}", rising[last]);
  }
  return text;
}

void require_each_once(const std::vector<SavedResults>& shards) {
  const Shard& first = *shards.front().results.shard;
  std::vector<Keys> files(first.count + 1);
  for (const auto& [file, results] : shards) files[results.shard->number].emplace_back(file);
  std::vector<std::uint64_t> missing;
  std::vector<std::string> faults;
  for (std::uint64_t number = 1; number <= first.count; ++number) {
    if (files[number].empty()) missing.push_back(number);
    if (files[number].size() > 1) {
      faults.push_back(
          fmt::format("shard {} is doubled, in {}", number, join(files[number], " and ")));
    }
  }
  if (!missing.empty()) {
    const bool one = missing.size() == 1;
    faults.push_back(fmt::format("shard{} {} of {} {} missing", one ? "" : "s",
                                 ranges_text(missing), first.count, one ? "is" : "are"));
  }
  if (!faults.empty()) {
    throw Error("{}: {}", first.experiment, join(Keys(faults.begin(), faults.end()), "; "));
  }
}

bool is_row_of(const Row& row, const ExperimentJob& job) {
  return row.trace == job.trace->name && row.policy == job.policy && row.memory == job.size.text &&
         row.seed == job.settings.seed;
}

}  // namespace

JobNumbers jobs_of_shard(const Experiment& experiment, std::uint64_t number, std::uint64_t count) {
  JobNumbers line(experiment.jobs().size());
  std::iota(line.begin(), line.end(), 0);
  std::ranges::stable_sort(line, {},
                           [&](std::size_t job) { return experiment.jobs()[job].reading; });

  const std::uint64_t rounds = slices_in(line.size() / count);
  JobNumbers own;
  std::size_t dealt = 0;
  for (std::uint64_t round = 0; round < rounds; ++round) {
    for (std::uint64_t turn = 0; turn < count; ++turn) {
      // Each round starts one further on, so that no shard always meets the same policies.
      const std::uint64_t shard = (turn + round) % count;
      const std::uint64_t quota = line.size() / count + (shard < line.size() % count ? 1 : 0);
      const std::uint64_t slice = quota * (round + 1) / rounds - quota * round / rounds;
      for (std::uint64_t i = 0; i < slice; ++i, ++dealt) {
        if (shard + 1 == number) own.push_back(line[dealt]);
      }
    }
  }
  std::ranges::sort(own);
  return own;
}

Results merge_shards(std::vector<SavedResults> shards) {
  require_one_experiment(shards);
  require_each_once(shards);
  std::ranges::sort(shards, {},
                    [](const SavedResults& saved) { return saved.results.shard->number; });
  const Shard first = *shards.front().results.shard;
  const std::string version = shards.front().results.version;
  const std::vector<std::string> command = shards.front().results.command;
  const Experiment experiment(
      {first.experiment, shards.front().file + "'s experiment", first.text, first.policies},
      nullptr);

  std::map<std::size_t, JobOutcome> done;
  for (auto& [file, results] : shards) {
    const std::vector<std::uint64_t> jobs = results.shard->jobs;
    auto outcomes = outcomes_in(std::move(results), file);
    for (std::size_t i = 0; i < jobs.size(); ++i) {
      if (jobs[i] >= experiment.jobs().size() || done.contains(jobs[i]) ||
          !is_row_of(outcomes[i].row, experiment.jobs()[jobs[i]])) {
        throw Error("{}: results[{}] is not the job that its \"shard\" says", file, i);
      }
      done[jobs[i]] = std::move(outcomes[i]);
    }
  }
  if (done.size() < experiment.jobs().size()) {
    throw Error("{}: the shards hold only {} of its {}", first.experiment, grouped(done.size()),
                counted(experiment.jobs().size(), "job"));
  }
  Results whole = assemble(experiment, std::move(done));
  whole.version = version;
  whole.command = command;
  whole.findings = experiment.findings(whole.rows);
  return whole;
}

}  // namespace pagegrind
