#include "sim/experiment/selection.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

#include "sim/base/text.h"
#include "sim/experiment/grid.h"

namespace pagegrind {
namespace {

JobNumbers every_number(JobSpan jobs) {
  JobNumbers numbers(jobs.size());
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

// The nearest candidate, or else the first few.
std::string label_hint(std::string_view word, const std::set<std::string_view>& candidates) {
  constexpr std::size_t kMostShown = 20;
  Keys shown(candidates.begin(), candidates.end());
  if (std::string nearest = did_you_mean(word, shown); !nearest.empty()) return nearest;
  if (shown.size() > kMostShown) {
    shown.resize(kMostShown);
    shown.emplace_back("...");
  }
  return "; there are " + join(shown);
}

void require_label(const Node& place, std::string_view name, const JobNumbers& among,
                   JobSpan jobs) {
  std::set<std::string_view> names;
  for (const std::size_t job : among) {
    if (jobs[job].labels.find(name) != nullptr) return;
    for (const Label& label : jobs[job].labels.all()) names.insert(label.name);
  }
  throw place.error("no {}job has a label '{}'{}", among.size() < jobs.size() ? "chosen " : "",
                    name, label_hint(name, names));
}

// Even one misspelt value in a list would change an average unseen.
void require_value(const Node& word, JobSpan jobs) {
  std::set<std::string_view> texts;
  for (const ExperimentJob& job : jobs) {
    if (job.labels.has(word.key, word.text)) return;
    for (const Label& label : job.labels.all()) {
      if (label.name == word.key) texts.insert(label.text);
    }
  }
  throw word.error("no job has {} = '{}'{}", word.key, word.text, label_hint(word.text, texts));
}

// The labels that a job shares with its baseline.
std::string common_ground(const Labels& labels, const Node& differing) {
  std::set<std::string> shared;
  for (const Label& label : labels.all()) {
    const bool differs = differing.find(label.name) != nullptr ||
                         (!label.family.empty() && differing.find(label.family) != nullptr);
    if (!differs && !label.is_whole() && label.name != "run") {
      shared.insert(fmt::format("{} {}={}", label.family, label.name, label.text));
    }
  }
  return join(Keys(shared.begin(), shared.end()), "\n");
}

}  // namespace

JobNumbers select_jobs(const Node& where, JobSpan jobs) {
  const JobNumbers all = every_number(jobs);
  JobNumbers chosen = all;
  for (const Node& condition : where.members()) {
    require_label(condition, condition.key, all, jobs);
    const Axis words = swept(condition);
    for (const Node& word : words) require_value(word, jobs);
    std::erase_if(chosen, [&](std::size_t job) {
      return std::ranges::none_of(
          words, [&](const Node& word) { return jobs[job].labels.has(word.key, word.text); });
    });
  }
  if (chosen.empty()) throw where.error("{}: no one job matches all of these", where.key);
  return chosen;
}

JobNumbers baselines_of(const JobNumbers& chosen, const Node& labels, JobSpan jobs) {
  std::map<std::string, JobNumbers> candidates;
  for (const std::size_t job : select_jobs(labels, jobs)) {
    candidates[common_ground(jobs[job].labels, labels)].push_back(job);
  }
  JobNumbers baselines;
  for (const std::size_t job : chosen) {
    const JobNumbers& found = candidates[common_ground(jobs[job].labels, labels)];
    if (found.empty()) {
      throw labels.error(
          "baseline: no job differs from {} in just these labels; run one, or narrow 'where'",
          jobs[job].description());
    }
    if (found.size() > 1) {
      throw labels.error("baseline: it could be {} or {}", jobs[found[0]].description(),
                         jobs[found[1]].description());
    }
    baselines.push_back(found.front());
  }
  return baselines;
}

const std::string& grouping_label(const Node& word, const JobNumbers& chosen, JobSpan jobs) {
  if (word.word() == "run") {
    throw word.error("{}: a job can be in several runs, so 'run' serves only in 'where'", word.key);
  }
  require_label(word, word.text, chosen, jobs);
  return word.text;
}

}  // namespace pagegrind
