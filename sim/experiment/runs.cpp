#include "sim/experiment/runs.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "sim/base/text.h"
#include "sim/experiment/grid.h"
#include "sim/io/console.h"
#include "sim/policy/choice.h"
#include "sim/result/workload.h"
#include "sim/settings/declarations.h"

namespace pagegrind {
namespace {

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
struct RunKeys {
  const Node& run;
  const Node& top;

  const Node* find(std::string_view key) const {
    const Node* own = run.find(key);
    return own != nullptr ? own : top.find(key);
  }

  Node preset(std::string_view key, std::string_view text) const {
    return {.place = run.place, .key = std::string(key), .text = std::string(text)};
  }

  // Each of them, or one empty word if the key is not given.
  Axis words_at(std::string_view key, Axis (*expand)(const Node&)) const {
    const Node* given = find(key);
    return given != nullptr ? expand(*given) : Axis{preset(key, "")};
  }
};

// Shards are merged without their plug-ins, so only the built-in policies have a say in a grid.
bool is_built_in(std::string_view policy) {
  static const Registry kBuiltIn;
  return std::ranges::any_of(kBuiltIn.policies(), [&](const PolicyInfo* info) {
    return is_name(policy.substr(0, policy.find(':')), info->about.name);
  });
}

// One run under one model, on which the defaults depend.
class RunGrid {
 public:
  RunGrid(const RunKeys& keys, const Node& model, const TraceRecipes& all_traces,
          const std::vector<std::string>& all_policies)
      : run(keys.run), keys_(keys) {
    const Axis named = keys.words_at("policy", swept_lists);
    const Choice usual = usual_choice(model, named);
    model_ = usual.settings.model.name;
    read_traces(all_traces);
    read_settings(model, usual.settings.model);
    read_sizes(usual);
    read_policies(named, usual, all_policies);
  }

  double count_jobs() const {
    return count_combinations(settings) *
           static_cast<double>(traces.size() * sizes.size() * policies.size());
  }

  void check_policies(const Registry& registry) const {
    for (const Node& policy : policies) {
      const ChoiceText text{.policies = policy.text, .settings = {.model = model_}};
      blaming(policy, [&] { or_usage_error(choose(registry, text)); });
    }
  }

  const Node& run;
  TraceRecipes traces;
  std::vector<Axis> settings;
  Axis sizes;
  Axis policies;

 private:
  // The defaults of the model that is given, or else of the one that a policy implies.
  static Choice usual_choice(const Node& model, const Axis& named) {
    const auto choice_of = [](const Node& blamed, const ChoiceText& text) {
      return blaming(blamed, [&] { return or_usage_error(choose(Registry(), text)); });
    };
    ChoiceText text{.settings = {.model = model.text}};
    for (const Node& policy : named) {
      if (!text.settings.model.empty() || !is_built_in(policy.text)) continue;
      const Model implied = choice_of(policy, {.policies = policy.text}).settings.model;
      if (implied != Model{}) text.settings.model = implied.name;
    }
    return choice_of(model, text);
  }

  void read_traces(const TraceRecipes& all_traces) {
    const Node* named = keys_.find("trace");
    if (named == nullptr) {
      traces = all_traces;
      return;
    }
    for (const Node& word : swept(*named)) {
      const TraceRecipes found = traces_named(word, all_traces);
      traces.insert(traces.end(), found.begin(), found.end());
      if (traces.size() > kMaxJobs) break;
    }
  }

  void read_settings(const Node& model_word, const Model& model) {
    for (const Setting& setting : all_settings()) {
      const Node* given = keys_.find(setting.name);
      if (setting.name == model_word.key) {
        settings.push_back({model_word});
        settings.back().front().text = model.name;
      } else if (setting.reach != Reach::kSeries) {
        settings.push_back(given != nullptr
                               ? swept(*given)
                               : Axis{keys_.preset(setting.name, setting.preset_under(model))});
      } else if (given != nullptr) {
        // A sweep of it would give the same row again.
        if (given->word().empty()) throw given->error("{}: the value is empty", given->key);
        settings.push_back({*given});
      }
    }
  }

  void read_sizes(const Choice& usual) {
    for (const Node* table : {&keys_.run, &keys_.top}) {
      for (const char* key : {"memory", "frames"}) {
        if (const Node* given = table->find(key)) {
          std::ranges::move(swept_lists(*given), std::back_inserter(sizes));
        }
      }
      if (!sizes.empty()) return;
    }
    for (const MemorySize& size : usual.sizes) sizes.push_back(keys_.preset("memory", size.text));
  }

  void read_policies(const Axis& named, const Choice& usual,
                     const std::vector<std::string>& all_policies) {
    const auto suited = or_usage_error(Registry().parse("all", usual.settings.model));
    for (const Node& word : named) {
      const auto add = [&](const std::string& text) { policies.emplace_back(word).text = text; };
      if (word.text.empty()) {
        for (const PolicySpec& policy : usual.policies) add(policy.text);
      } else if (!is_name(word.text, "all")) {
        add(word.text);
      } else {
        for (const std::string& name : all_policies) {
          if (!is_built_in(name) || std::ranges::count(suited, name, &PolicySpec::text) > 0) {
            add(name);
          }
        }
      }
      if (policies.size() > kMaxJobs) break;
    }
  }

  RunKeys keys_;
  std::string model_;
};

Settings settings_in(const Node& keys) {
  SettingsText text;
  for (const Setting& setting : all_settings()) {
    if (setting.is_flag()) keys.flag_at(setting.name);  // refuses any other word
    setting.set(text, keys.word_at(setting.name));
  }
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
  const auto has_keys = [](const Setting& setting) { return setting.type.ends_with("=VALUE]"); };
  for (const Setting& setting : all_settings()) {
    if (setting.reach == Reach::kSeries || has_keys(setting)) continue;
    labels.add(setting.name, settings.word_at(setting.name));
  }
  labels.add_family("policy", job.policy);
  labels.add_family("trace", job.trace->name);
  for (const Setting& setting : all_settings()) {
    if (has_keys(setting)) labels.add_family(setting.name, settings.word_at(setting.name));
  }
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
  void add_run(const RunGrid& grid) {
    const Node& run = grid.run;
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
    const PagedRecipe paging{job.trace.get(), paging_of(settings)};
    job.profiles = profiled_.insert(paging).second;
    const std::uint64_t seed = job.trace->follows_seed ? settings.seed : 0;
    job.reading = readings_.emplace(std::pair(paging, seed), readings_.size()).first->second;
  }

  using PagedRecipe = std::pair<const TraceRecipe*, Paging>;

  std::map<std::string, std::size_t> numbers_;
  std::set<PagedRecipe> profiled_;
  std::map<std::pair<PagedRecipe, std::uint64_t>, std::size_t> readings_;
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
    Keys all{"trace", "policy", "memory", "frames"};
    for (const Setting& setting : all_settings()) all.push_back(setting.name);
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
    const RunKeys keys{run, top};
    for (const Node& model : keys.words_at("model", swept)) {
      asked += grids.emplace_back(keys, model, traces, all_policies).count_jobs();
      if (asked > kMaxJobs) {
        throw run.error("that makes {:.0f} jobs or more, and the limit is {}", asked,
                        grouped(kMaxJobs));
      }
    }
  }

  JobList list;
  for (const RunGrid& grid : grids) {
    if (registry != nullptr) grid.check_policies(*registry);
    list.add_run(grid);
  }
  return std::move(list.jobs);
}

}  // namespace pagegrind
