#include "sim/experiment/runs.h"

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <tuple>

#include "sim/base/text.h"
#include "sim/experiment/grid.h"
#include "sim/io/console.h"
#include "sim/sweep/plan.h"

namespace pagegrind {
namespace {

struct SettingKey {
  std::string_view key;
  std::string SettingsText::*field;
};

// From the one that changes most slowly in the rows.
constexpr std::array<SettingKey, 7> kSettingKeys{{
    {"seed", &SettingsText::seed},
    {"page-size", &SettingsText::page_size},
    {"subpage-size", &SettingsText::subpage_size},
    {"device", &SettingsText::device},
    {"dram-share", &SettingsText::dram_share},
    {"warmup", &SettingsText::warmup},
    {"late-writebacks", &SettingsText::late_writebacks},
}};

// A word may also be a list with commas, as on the command line.
Axis swept_lists(const Node& node) {
  Axis axis;
  for (const Node& list : swept(node)) {
    for (std::string_view word : split(list.text, ',')) {
      while (word.starts_with(' ')) word.remove_prefix(1);
      if (word.empty()) throw list.error("{}: '{}' has an empty place", list.key, list.text);
      axis.emplace_back(list).text = word;
    }
    if (axis.size() > kMaxJobs) break;  // it will be refused
  }
  return axis;
}

// One run's keys, with the top of the file behind them.
class RunGrid {
 public:
  RunGrid(const Node& run, const Node& top, const TraceRecipes& all_traces,
          const std::vector<std::string>& all_policies)
      : run_(run), top_(top) {
    if (const Node* named = find("trace")) {
      for (const Node& word : swept(*named)) {
        const TraceRecipes found = traces_named(word, all_traces);
        traces.insert(traces.end(), found.begin(), found.end());
        if (traces.size() > kMaxJobs) break;
      }
    } else {
      traces = all_traces;
    }
    for (const auto& [key, field] : kSettingKeys) {
      settings.push_back(swept(find_or(key, SettingsText().*field)));
    }
    settings.push_back(swept(find_or("ignore-unmaps", "false")));
    if (const Node* interval = find("interval")) {
      interval->word();
      settings.push_back({*interval});
    }
    read_sizes();
    for (const Node& word : swept_lists(find_or("policy", kDefaultPolicies))) {
      for (const std::string& text : word.text == "all" ? all_policies : std::vector{word.text}) {
        policies.emplace_back(word).text = text;
      }
      if (policies.size() > kMaxJobs) break;
    }
  }

  double count_jobs() const {
    return count_combinations(settings) *
           static_cast<double>(traces.size() * sizes.size() * policies.size());
  }

  TraceRecipes traces;
  std::vector<Axis> settings;
  Axis sizes;
  Axis policies;

 private:
  const Node* find(std::string_view key) const {
    const Node* own = run_.find(key);
    return own != nullptr ? own : top_.find(key);
  }

  Node preset(std::string_view key, std::string_view text) const {
    return {.place = run_.place, .key = std::string(key), .text = std::string(text)};
  }

  Node find_or(std::string_view key, std::string_view text) const {
    const Node* given = find(key);
    return given != nullptr ? *given : preset(key, text);
  }

  void read_sizes() {
    for (const Node* table : {&run_, &top_}) {
      for (const char* key : {"memory", "frames"}) {
        if (const Node* given = table->find(key)) {
          std::ranges::move(swept_lists(*given), std::back_inserter(sizes));
        }
      }
      if (!sizes.empty()) return;
    }
    sizes = swept_lists(preset("memory", kDefaultMemory));
  }

  const Node& run_;
  const Node& top_;
};

Settings settings_in(const Node& keys) {
  SettingsText text{.ignore_unmaps = keys.flag_at("ignore-unmaps")};
  for (const auto& [key, field] : kSettingKeys) text.*field = keys.word_at(key);
  if (keys.find("interval") != nullptr) text.interval = keys.word_at("interval");
  const auto parsed = parse_settings(text);
  if (parsed) return *parsed;
  // A message names its setting first.
  const std::string& cause = parsed.failure().message;
  const Node& culprit = *std::ranges::min_element(
      keys.children, {}, [&](const Node& key) { return cause.find(key.key); });
  return blaming(culprit, [&] { return or_usage_error(parsed); });
}

MemorySize size_in(const Node& word, const Settings& settings) {
  const bool in_frames = word.key == "frames";
  return blaming(word, [&] {
    return or_usage_error(parse_memory_sizes(in_frames ? "" : word.text, in_frames ? word.text : "",
                                             settings.page_size))
        .front();
  });
}

Labels labels_of(const ExperimentJob& job, const Node& settings) {
  Labels labels;
  labels.add("memory", job.size.text);
  for (const Node& setting : settings.children) {
    if (setting.key != "device" && setting.key != "interval") labels.add(setting.key, setting.text);
  }
  labels.add_family("policy", job.policy);
  labels.add_family("trace", job.trace->name);
  labels.add_family("device", settings.word_at("device"));
  return labels;
}

std::span<const Node> runs_in(const Node& table) {
  const auto require = [](const Node& node, bool holds) {
    if (!holds) throw node.error("a run starts with a heading [runs.NAME]");
  };
  require(table, table.kind == Node::Kind::kTable && !table.children.empty());
  for (const Node& run : table.children) {
    require(run, run.kind == Node::Kind::kTable);
    run.allow_only(run_keys());
  }
  return table.children;
}

class JobList {
 public:
  void add_run(const Node& run, const RunGrid& grid) {
    for (const auto& trace : grid.traces) {
      for_each_combination(grid.settings, run, [&](const Node& keys) {
        ExperimentJob job{.trace = trace,
                          .settings = settings_in(keys),
                          .keeps_series = keys.find("interval") != nullptr};
        for (const Node& size : grid.sizes) {
          job.size = size_in(size, job.settings);
          for (const Node& policy : grid.policies) {
            job.policy = policy.text;
            job.labels = labels_of(job, keys);
            add(run, job);
          }
        }
      });
    }
  }

  std::vector<ExperimentJob> jobs;

 private:
  void add(const Node& run, const ExperimentJob& asked) {
    const auto [entry, is_new] = numbers_.emplace(asked.identity(), jobs.size());
    if (is_new) number_reading(jobs.emplace_back(asked));
    ExperimentJob& job = jobs[entry->second];
    if (!run.key.empty()) job.labels.add("run", run.key);
    if (!asked.keeps_series) return;
    if (job.keeps_series && job.settings.interval != asked.settings.interval) {
      throw run.error("an earlier run has {} with another interval", job.description());
    }
    job.keeps_series = true;
    job.settings.interval = asked.settings.interval;
  }

  void number_reading(ExperimentJob& job) {
    const Settings& settings = job.settings;
    const Paging paging{job.trace.get(), settings.page_size.count, settings.subpage_size.count,
                        settings.ignore_unmaps};
    job.profiles = profiled_.insert(paging).second;
    const std::uint64_t seed = job.trace->follows_seed ? settings.seed : 0;
    job.reading = readings_.emplace(std::pair(paging, seed), readings_.size()).first->second;
  }

  using Paging = std::tuple<const TraceRecipe*, std::uint64_t, std::uint64_t, bool>;

  std::map<std::string, std::size_t> numbers_;
  std::set<Paging> profiled_;
  std::map<std::pair<Paging, std::uint64_t>, std::size_t> readings_;
};

}  // namespace

std::string ExperimentJob::identity() const {
  std::string text;
  for (const Label& label : labels.all()) {
    if (label.is_whole() || (label.family.empty() && label.name != "run")) {
      text += label.text + '\0';
    }
  }
  return text;
}

std::string ExperimentJob::description() const {
  return fmt::format("{} on {} at {}", policy, trace->name, labels.describe("memory"));
}

const Keys& run_keys() {
  static const Keys keys = [] {
    Keys all{"trace", "policy", "memory", "frames", "ignore-unmaps", "interval"};
    for (const SettingKey& setting : kSettingKeys) all.push_back(setting.key);
    return all;
  }();
  return keys;
}

std::vector<ExperimentJob> read_runs(const Node& top, const TraceRecipes& traces,
                                     const std::vector<std::string>& all_policies,
                                     const Registry* registry) {
  const Node* named = top.find("runs");
  const std::span<const Node> runs = named != nullptr ? runs_in(*named) : std::span(&top, 1);

  // All are counted before any is made.
  std::vector<RunGrid> grids;
  double asked = 0;
  for (const Node& run : runs) {
    asked += grids.emplace_back(run, top, traces, all_policies).count_jobs();
    if (asked > kMaxJobs) {
      throw run.error("that makes {:.0f} jobs or more, and the limit is {}", asked,
                      grouped(kMaxJobs));
    }
  }

  JobList list;
  for (std::size_t i = 0; i < runs.size(); ++i) {
    for (const Node& policy : grids[i].policies) {
      if (registry != nullptr)
        blaming(policy, [&] { or_usage_error(registry->parse(policy.text)); });
    }
    list.add_run(runs[i], grids[i]);
  }
  return std::move(list.jobs);
}

}  // namespace pagegrind
