#include "sim/size/limit_curve.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <iterator>

namespace pagegrind {
namespace {

// Linux charges a cgroup in batches of this many pages, so finer answers would mean nothing.
constexpr Pages kFinestGap{64};

// Keeps at most seven binary digits, so that limits are round numbers of KiB or MiB.
Pages round_limit(double pages) {
  const auto whole = static_cast<std::uint64_t>(pages);
  const std::uint64_t step = std::max<std::uint64_t>(8, std::bit_floor(whole) / 64);
  return Pages{(whole + step / 2) / step * step};
}

// Leaves the limits that lie strictly between the two, once each.
std::vector<Pages> only_between(Pages low, Pages high, std::vector<Pages> limits) {
  std::erase_if(limits, [&](Pages limit) { return limit <= low || limit >= high; });
  limits.erase(std::unique(limits.begin(), limits.end()), limits.end());
  return limits;
}

bool is_narrow(Pages low, Pages high, double precision) {
  return high - low <= kFinestGap ||
         static_cast<double>(high - low) <= precision * static_cast<double>(high);
}

// Cuts the gap in three, or in two if that will do. What matters is the room that a limit leaves
// above `origin`, so the parts are equal on a logarithmic scale of that room.
std::vector<Pages> cut_gap(Pages origin, Pages low, Pages high, double precision) {
  const double start = static_cast<double>(origin) * (1 - precision) - kFinestGap.count;
  const double least_room = static_cast<double>(low) - start;
  const double growth = (static_cast<double>(high) - start) / least_room;
  const auto at = [&](double part) {
    return round_limit(start + least_room * std::pow(growth, part));
  };
  const Pages middle = at(0.5);
  if (middle > low && middle < high && is_narrow(middle, high, precision)) return {middle};
  return only_between(low, high, {at(2.0 / 3), at(1.0 / 3)});
}

}  // namespace

LimitCurve::LimitCurve(const Trial& unlimited, Pages pinned) : pinned_(pinned) { add(unlimited); }

std::vector<Trial> LimitCurve::trials() const {
  std::vector<Trial> all;
  all.reserve(trials_.size());
  for (const auto& [limit, trial] : trials_) all.push_back(trial);
  return all;
}

const Trial& LimitCurve::lowest_within(double slowdown) const {
  const auto fails = [&](const auto& entry) { return !entry.second.is_within(slowdown); };
  return std::prev(std::find_if(std::next(trials_.begin()), trials_.end(), fails))->second;
}

std::vector<Pages> LimitCurve::ladder() const {
  const Pages peak = trials_.begin()->first;
  std::vector<Pages> limits;
  for (const double share : {0.85, 0.7, 0.55, 0.4, 0.25}) {
    limits.push_back(round_limit(share * static_cast<double>(peak)));
  }
  return only_between(pinned_, peak, limits);
}

std::vector<Pages> LimitCurve::next_limits(double slowdown, double precision) const {
  const Pages works = lowest_within(slowdown).limit;
  const auto below = trials_.upper_bound(works);
  const Pages fails = below == trials_.end() ? Pages{} : below->first;
  if (is_narrow(fails, works, precision)) return {};
  if (pinned_ >= works) return cut_gap(Pages{}, fails, works, precision);
  if (pinned_ <= fails) return cut_gap(pinned_, fails, works, precision);
  if (is_narrow(pinned_, works, precision)) return {pinned_};
  return cut_gap(pinned_, pinned_, works, precision);
}

}  // namespace pagegrind
