#include "sim/experiment/claim.h"

#include <algorithm>
#include <array>

#include "sim/base/text.h"
#include "sim/report/figures.h"

namespace pagegrind {
namespace {

constexpr int kMaxClaimDecimals = 9;

struct Criterion {
  std::string_view key;
  std::string_view words;
  bool (*admits)(double value, double limit);
};

constexpr std::array<Criterion, 5> kCriteria{{
    {"exactly", "exactly", [](double value, double limit) { return value == limit; }},
    {"at-least", "at least", [](double value, double limit) { return value >= limit; }},
    {"above", "above", [](double value, double limit) { return value > limit; }},
    {"at-most", "at most", [](double value, double limit) { return value <= limit; }},
    {"below", "below", [](double value, double limit) { return value < limit; }},
}};

double rounded_to(double value, int decimals) {
  return parse_real(fmt::format("{:.{}f}", value, decimals)).value_or(value);
}

const Node& checked_claim(const Node& table) {
  Keys keys{"statement", "paper", "remark", "by", "take", "of", "decimals"};
  for (const Criterion& criterion : kCriteria) keys.push_back(criterion.key);
  table.allow_only(Measure::keys() + keys);
  table.require("value").word();
  return table;
}

}  // namespace

ClaimRule::ClaimRule(const Node& table, JobSpan jobs)
    : measure_(checked_claim(table), jobs),
      blank_{.statement = table.require("statement").word(),
             .paper = table.word_at("paper"),
             .remark = table.word_at("remark")} {
  read_groups(table, jobs);
  for (const auto& [key, words, admits] : kCriteria) {
    const Node* limit = table.find(key);
    if (limit == nullptr) continue;
    limits_.push_back({admits, limit->real()});
    blank_.criterion += fmt::format("{}{} {}{}", limits_.size() > 1 ? " and " : "", words,
                                    limit->text, take_ == Take::kRank ? "" : measure_.unit());
  }
  if (const Node* decimals = table.find("decimals")) {
    if (decimals->count() > kMaxClaimDecimals) {
      throw decimals->error("decimals: at most {}", kMaxClaimDecimals);
    }
    decimals_ = static_cast<int>(decimals->count());
  }
}

void ClaimRule::read_groups(const Node& table, JobSpan jobs) {
  if (table.find("by") != nullptr || table.find("take") != nullptr) {
    for (const Node& word : table.require("by").elements()) {
      by_.push_back(grouping_label(word, measure_.chosen(), jobs));
    }
    take_ = static_cast<Take>(table.require("take").choice({"min", "max", "rank"}));
  }
  if (take_ != Take::kRank) {
    if (const Node* of = table.find("of")) throw of->error("of: it goes with take = \"rank\"");
    return;
  }
  const Node& of = table.require("of");
  if (by_.size() > 1) throw table.require("by").error("by: a rank is among one label's values");
  of_ = of.word();
  const auto is_ranked = [&](std::size_t job) { return jobs[job].labels.has(by_.front(), of_); };
  if (std::ranges::none_of(measure_.chosen(), is_ranked)) {
    throw of.error("of: no chosen job has {} = '{}'", by_.front(), of_);
  }
}

bool ClaimRule::admits(double value) const {
  // Past this, 100 (1 - 0.9) is not 10.
  constexpr int kExactDecimals = 10;
  return std::ranges::all_of(limits_, [&](const Limit& limit) {
    return limit.admits(rounded_to(value, kExactDecimals), limit.limit);
  });
}

int ClaimRule::decimals_for(double value) const {
  if (decimals_) return *decimals_;
  if (!measure_.unit().empty()) return 1;
  return measure_.level() == 1 ? 2 : three_figure_decimals(value);
}

void ClaimRule::state_rank(std::span<const Contender> contenders, Claim& claim) const {
  const double own = std::ranges::find_if(contenders, &Contender::is_ranked)->estimate.mean;
  std::size_t rank = 1;
  std::string order;
  for (const auto& [name, estimate, is_ranked] : contenders) {
    if (estimate.mean < own) ++rank;
    order +=
        fmt::format("{}{} {}{}", order.empty() ? "" : ", ", name,
                    readable_number(estimate.mean, decimals_for(estimate.mean)), measure_.unit());
  }
  claim.value = static_cast<double>(rank);
  claim.measured = fmt::format("place {} of {}: {}", rank, contenders.size(), order);
}

void ClaimRule::state_value(const Contender& taken, Claim& claim) const {
  const auto& [mean, low, high, seeds] = taken.estimate;
  // The rounded figure must not seem to contradict the verdict.
  int decimals = decimals_for(mean);
  while (decimals < kMaxClaimDecimals && admits(rounded_to(mean, decimals)) != admits(mean)) {
    ++decimals;
  }
  claim.value = mean;
  claim.measured = fmt::format("{}{}", readable_number(mean, decimals), measure_.unit());
  std::string aside = taken.name;
  const std::string least = readable_number(low, decimals);
  const std::string greatest = readable_number(high, decimals);
  if (least != greatest) {
    aside +=
        fmt::format("{}{} to {} over {} seeds", aside.empty() ? "" : "; ", least, greatest, seeds);
  }
  if (!aside.empty()) claim.measured += " (" + aside + ")";
}

Claim ClaimRule::apply(JobSpan jobs, std::span<const Row> rows) const {
  Claim claim = blank_;
  std::vector<Contender> contenders;
  for (const auto& [name, observations] : groups_by(by_, measure_.observe(jobs, rows, false))) {
    const auto estimate = measure_.estimate(observations);
    if (!estimate) {
      claim.measured = "nothing, because " + estimate.failure().message;
      if (!limits_.empty()) claim.holds = false;
      return claim;
    }
    const Labels& labels = observations.front().job->labels;
    contenders.push_back({name, *estimate, take_ == Take::kRank && labels.has(by_.front(), of_)});
  }
  std::ranges::stable_sort(contenders, {}, [&](const Contender& contender) {
    return take_ == Take::kMax ? -contender.estimate.mean : contender.estimate.mean;
  });
  if (take_ == Take::kRank) {
    state_rank(contenders, claim);
  } else {
    state_value(contenders.front(), claim);
  }
  if (!limits_.empty()) claim.holds = admits(claim.value);
  return claim;
}

}  // namespace pagegrind
