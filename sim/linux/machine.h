// Linux 6.12 on one processor, running the traced processes in a cgroup whose memory.max is the
// simulation's frames. docs/linux.md says what is modelled, and how well.
#pragma once

#include <memory>

#include "sim/engine/run_time_policy.h"
#include "sim/linux/reclaimer.h"

namespace pagegrind::mm {

std::unique_ptr<Simulation> make_machine(const Setup& setup, const ReclaimerMaker& make_reclaimer);

}  // namespace pagegrind::mm
