// Runs an ordinary policy on Linux's machine, in the place of the kernel's own algorithm.
#pragma once

#include "sim/engine/run_time_policy.h"
#include "sim/linux/reclaimer.h"

namespace pagegrind::mm {

std::unique_ptr<Reclaimer> make_stand_in(Cgroup& cgroup, const Setup& setup, PolicyMaker maker);

}  // namespace pagegrind::mm
