// Prices a simulation's counts in time and energy.
#pragma once

#include <optional>

#include "sim/engine/counters.h"
#include "sim/settings/settings.h"

namespace pagegrind {

struct Cost {
  double time_ns = 0;
  double cold_time_ns = 0;  // the part of time_ns spent reading pages at their first touch
  std::optional<double> energy_nj;
};

Cost cost_of(const Counters& counters, const Settings& settings);

}  // namespace pagegrind
