// What a program does at the limits tried so far, and which limits to try next.
//
// Linux does not always do better with more memory, so a limit that works says little about those
// above it. The answer is therefore the lowest limit above the *highest* one that fails. A coarse
// ladder down from the peak finds that failure, and each later round narrows the gap above it:
//
//   limit     25%   40%   55%   70%   85%   peak
//   ladder     x     ok    x     ok    ok    ok      40% is a dip, which a bisection could end in
//   round 2                 x  ok
//   round 3                  x ok                    the answer
#pragma once

#include <map>
#include <vector>

#include "sim/engine/counters.h"

namespace pagegrind {

enum class Ending : std::uint8_t {
  kFinished,
  kKilled,    // the limit could not be kept
  kThrashed,  // it was so slow that the simulation was stopped, and its figures are lower bounds
};

struct Trial {
  Pages limit;
  Ending ending = Ending::kFinished;
  double slowdown = 0;  // 0.05 if it takes 5% longer than with no limit
  Counters counters;

  bool is_within(double most_slowdown) const {
    return ending == Ending::kFinished && slowdown <= most_slowdown;
  }
};

class LimitCurve {
 public:
  // `pinned` is what cannot be reclaimed, so lower limits are likely to fail. It only guides the
  // search, and the answer is right whatever it is.
  LimitCurve(const Trial& unlimited, Pages pinned);

  void add(const Trial& trial) { trials_.emplace(trial.limit, trial); }
  // The highest limit first.
  std::vector<Trial> trials() const;

  // The lowest from which upward every trial is within the slowdown.
  const Trial& lowest_within(double slowdown) const;

  // The limits of the first round.
  std::vector<Pages> ladder() const;
  // Those of a later one. None once the answer is known to within `precision`, a share of it.
  std::vector<Pages> next_limits(double slowdown, double precision) const;

 private:
  std::map<Pages, Trial, std::greater<>> trials_;
  Pages pinned_;
};

}  // namespace pagegrind
