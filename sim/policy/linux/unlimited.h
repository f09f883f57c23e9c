// Linux's machine with no limit, whose peak is what a share of memory is a share of.
#pragma once

#include <memory>

#include "sim/engine/simulation.h"

namespace pagegrind {

std::unique_ptr<Simulation> start_unlimited(Settings settings);

}  // namespace pagegrind
