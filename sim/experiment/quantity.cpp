#include "sim/experiment/quantity.h"

#include <algorithm>
#include <cmath>
#include <type_traits>

#include "sim/base/text.h"
#include "sim/result/columns.h"

namespace pagegrind {
namespace {

constexpr std::string_view kStatePrefix = "state.";
constexpr std::string_view kCountsPrefix = "series.";

template <class Cell>
constexpr bool kIsNumericCell =
    !std::is_convertible_v<Cell, std::optional<std::string>> && !std::is_same_v<Cell, bool> &&
    !std::is_same_v<Cell, std::optional<bool>>;

Keys numeric_columns() {
  Keys names;
  const Row blank;
  visit_columns(blank, [&]<class Cell>(std::string_view name, const Cell& /*cell*/) {
    if (kIsNumericCell<Cell>) names.push_back(name);
  });
  return names;
}

std::optional<double> number_at(const Row& row, std::string_view column) {
  std::optional<double> number;
  visit_columns(row, [&]<class Cell>(std::string_view name, const Cell& cell) {
    if constexpr (kIsNumericCell<Cell>) {
      if (name != column) return;
      if (const std::optional filled{cell}) number = static_cast<double>(*filled);
    }
  });
  return number;
}

}  // namespace

Period read_period(const Node& list) {
  const auto ends = list.elements();
  if (ends.size() != 2 || ends[0].count() >= ends[1].count()) {
    throw list.error("{}: expected [FROM, TO] in references, with TO after FROM", list.key);
  }
  return {ends[0].count(), ends[1].count()};
}

Quantity::Quantity(const Node& word) : text_(word.word()) {
  if (text_.starts_with(kStatePrefix) || text_.starts_with(kCountsPrefix)) return;
  const Keys columns = numeric_columns();
  std::string sum = text_;
  std::erase(sum, ' ');
  for (const std::string_view added : split(sum, '+')) {
    double sign = 1;
    for (const std::string_view column : split(added, '-')) {
      terms_.push_back({std::exchange(sign, -1), std::string(column)});
      if (std::ranges::count(columns, column) > 0) continue;
      std::string hint = did_you_mean(text_, columns);
      if (hint.empty()) hint = did_you_mean(column, columns);
      throw word.error("{}: '{}' is no numeric column, sum of them, state.NAME or series.NAME{}",
                       word.key, text_, hint);
    }
  }
}

Expected<double> Quantity::in(const Row& row, Period period) const {
  double total = 0;
  if (is_series()) {
    const auto moments = moments_in(row, period);
    if (!moments) return moments.failure();
    for (const Moment& moment : *moments) total += moment.value;
    return total / static_cast<double>(moments->size());
  }
  for (const auto& [sign, column] : terms_) {
    const auto number = number_at(row, column);
    if (!number) return Failure{fmt::format("{} has no {}", row.policy, column)};
    total += sign * *number;
  }
  return total;
}

Expected<std::vector<Moment>> Quantity::moments_in(const Row& row, Period period) const {
  const auto& curves = text_.starts_with(kStatePrefix) ? row.series.state : row.series.counts;
  const std::string name = text_.substr(text_.find('.') + 1);
  const auto curve = std::ranges::find(curves, name, &Curve::name);
  if (curve == curves.end()) {
    Keys names;
    for (const Curve& other : curves) names.emplace_back(other.name);
    return Failure{fmt::format("{} has no {}{}", row.policy, text_, did_you_mean(name, names))};
  }
  std::vector<Moment> moments;
  for (std::size_t i = 0; i < curve->values.size(); ++i) {
    const std::uint64_t end = std::min((i + 1) * row.series.interval, row.references);
    if (end > period.from && end <= period.to) moments.push_back({end, curve->values[i]});
  }
  if (moments.empty())
    return Failure{fmt::format("no interval of {} ends in that time", row.trace)};
  return moments;
}

}  // namespace pagegrind
