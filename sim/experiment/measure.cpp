#include "sim/experiment/measure.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>

#include "sim/base/text.h"

namespace pagegrind {
namespace {

// The first two also serve without a baseline.
constexpr std::array<Comparison, 6> kComparisons{{
    {"ratio", true, 1, 0, "", "relative to"},
    {"percent", true, 100, 0, "%", "in % of"},
    {"saving", true, -100, -1, "%", "% saved against"},
    {"change", true, 100, -1, "%", "% change from"},
    {"difference", false, 1, 0, "", "minus"},
    {"points", false, 100, 0, " points", "points above"},
}};

Keys average_names() { return {"mean", "geomean", "sum"}; }

void require_series(const Node& place, const Quantity& value, const JobNumbers& among,
                    JobSpan jobs) {
  for (const std::size_t job : among) {
    if (value.is_series() && !jobs[job].keeps_series) {
      throw place.error("{} keeps no time series; give its run interval = \"auto\"",
                        jobs[job].description());
    }
  }
}

Period period_of(const Node& during, const Quantity& value) {
  if (!value.is_series()) throw during.error("during: {} is no time series", value.text());
  return read_period(during);
}

}  // namespace

std::string Observation::describe(std::span<const std::string> labels) const {
  std::string text;
  for (const std::string& label : labels) {
    if (!text.empty()) text += ", ";
    text += label == "value" ? quantity->text() : job->labels.describe(label);
  }
  return text;
}

std::vector<Group> groups_by(std::span<const std::string> labels,
                             std::span<const Observation> observations) {
  std::vector<Group> groups;
  std::map<std::string, std::size_t> places;
  for (const Observation& observation : observations) {
    const auto [place, is_new] = places.emplace(observation.describe(labels), groups.size());
    if (is_new) groups.push_back({place->first});
    groups[place->second].observations.push_back(observation);
  }
  return groups;
}

Keys Measure::keys() { return {"value", "where", "during", "baseline", "as", "average"}; }

Measure::Measure(const Node& table, JobSpan jobs) : comparison_(kComparisons.data()) {
  const Node* where = table.find("where");
  chosen_ = select_jobs(where != nullptr ? *where : Node{.kind = Node::Kind::kTable}, jobs);
  for (const Node& word : table.require("value").elements()) {
    const Quantity& value = values_.emplace_back(word);
    require_series(word, value, chosen_, jobs);
    if (const Node* during = table.find("during")) period_ = period_of(*during, value);
  }
  if (const Node* baseline = table.find("baseline")) read_baseline(*baseline, jobs);
  if (const Node* as = table.find("as")) {
    Keys names;
    for (const Comparison& comparison : kComparisons) names.push_back(comparison.name);
    const std::size_t choice = as->choice(names);
    if (choice > 1 && !baseline_) throw as->error("as: '{}' needs a baseline", as->text);
    comparison_ = &kComparisons.at(choice);
  }
  if (const Node* average = table.find("average")) {
    average_ = static_cast<Average>(average->choice(average_names()));
    if (average_ == Average::kGeomean && !comparison_->divides) {
      throw average->error("average: a geomean is of ratios, not of differences");
    }
  }
}

void Measure::read_baseline(const Node& table, JobSpan jobs) {
  if (table.members().empty()) throw table.error("baseline: the table is empty");
  Baseline& baseline = baseline_.emplace();
  if (const Node* value = table.find("value")) baseline.value.emplace(*value);
  Node labels = table;
  std::erase_if(labels.children,
                [](const Node& member) { return member.key == "value" || member.key == "during"; });
  baseline.jobs = baselines_of(chosen_, labels, jobs);
  for (const Quantity& own : values_) {
    const Quantity& value = baseline.value ? *baseline.value : own;
    require_series(table, value, baseline.jobs, jobs);
    if (const Node* during = table.find("during")) baseline.period = period_of(*during, value);
  }

  std::vector<std::string> parts;
  for (const Node& label : labels.children) {
    parts.push_back(jobs[baseline.jobs.front()].labels.describe(label.key));
  }
  if (baseline.value) parts.push_back(baseline.value->text());
  if (const auto& period = baseline.period) {
    parts.push_back(fmt::format("references {} to {}", period->from, period->to));
  }
  baseline.description = join(Keys(parts.begin(), parts.end()));
}

std::string_view Measure::average_name() const {
  return average_names().at(static_cast<std::size_t>(average_));
}

std::optional<double> Measure::level() const {
  if (!baseline_) return {};
  return std::abs(comparison_->divides ? comparison_->scale * (1 + comparison_->offset) : 0);
}

std::string Measure::description() const {
  const std::string value = values_.size() == 1 ? values_.front().text() : "";
  const std::string how = baseline_
                              ? fmt::format("{} {}", comparison_->relation, baseline_->description)
                              : std::string(unit());
  return value + (value.empty() || how.empty() ? "" : ", ") + how;
}

std::vector<Observation> Measure::observe(JobSpan jobs, std::span<const Row> rows,
                                          bool over_time) const {
  std::vector<Observation> observations;
  for (const Quantity& value : values_) {
    const Quantity& base_value = baseline_ && baseline_->value ? *baseline_->value : value;
    const std::optional<Period> base_period = baseline_ ? baseline_->period : std::nullopt;
    for (std::size_t i = 0; i < chosen_.size(); ++i) {
      const std::size_t job = chosen_[i];
      const bool is_own = baseline_ && baseline_->jobs[i] == job && !base_period &&
                          base_value.text() == value.text();
      const auto add = [&](const Expected<double>& own, Period period) {
        const Expected<double> base =
            baseline_ ? base_value.in(rows[baseline_->jobs[i]], base_period.value_or(period)) : 1.0;
        observations.push_back(
            {&jobs[job], &value, period.to, is_own, compare(own, base, jobs[job])});
      };
      const auto moments = over_time ? value.moments_in(rows[job], period_) : Failure{};
      if (!moments) {
        add(value.in(rows[job], period_), period_);
        continue;
      }
      for (const Moment& moment : *moments) add(moment.value, {moment.time - 1, moment.time});
    }
  }
  return observations;
}

Expected<double> Measure::compare(const Expected<double>& value, const Expected<double>& base,
                                  const ExperimentJob& job) const {
  if (!value) return value;
  if (!base) return base;
  if (!comparison_->divides) return *value - *base;
  if (*value == *base) return 1.0;
  if (*base == 0) return Failure{"the baseline of " + job.description() + " is 0"};
  return *value / *base;
}

// Quotients are averaged before they become percentages, so that a saving has a geomean too.
Expected<double> Measure::average(const std::vector<double>& values) const {
  const auto count = static_cast<double>(values.size());
  double total = 0;
  for (const double value : values) {
    if (average_ == Average::kGeomean && value <= 0) {
      return Failure{"a geomean needs values above 0"};
    }
    total += average_ == Average::kGeomean ? std::log(value) : value + comparison_->offset;
  }
  if (average_ == Average::kMean) total /= count;
  if (average_ == Average::kGeomean) total = std::exp(total / count) + comparison_->offset;
  if (!std::isfinite(total)) return Failure{"a value is infinite"};
  return total == 0 ? 0 : total * comparison_->scale;  // never -0
}

Expected<Estimate> Measure::estimate(std::span<const Observation> observations) const {
  const bool only_baselines = std::ranges::all_of(observations, &Observation::is_own_baseline);
  std::map<std::uint64_t, std::vector<double>> by_seed;
  for (const Observation& observation : observations) {
    if (observation.is_own_baseline && !only_baselines) continue;
    if (!observation.value) return observation.value.failure();
    by_seed[observation.job->settings.seed].push_back(*observation.value);
  }
  std::vector<double> averages;
  for (const auto& [seed, values] : by_seed) {
    if (values.size() != by_seed.begin()->second.size()) {
      return Failure{"the jobs to be averaged do not all have the same seeds"};
    }
    const auto of_seed = average(values);
    if (!of_seed) return of_seed.failure();
    averages.push_back(*of_seed);
  }
  const auto [low, high] = std::ranges::minmax(averages);
  const double mean =
      std::accumulate(averages.begin(), averages.end(), 0.0) / static_cast<double>(averages.size());
  return Estimate{std::clamp(mean, low, high), low, high, averages.size()};
}

}  // namespace pagegrind
