#include "sim/policy/linux/unlimited.h"

#include "sim/policy/linux/kernel_policy.h"

namespace pagegrind {

std::unique_ptr<Simulation> start_unlimited(Settings settings) {
  settings.warmup = 0;
  const PolicyInfo& mglru = mm::mglru_info();
  return mglru.make(mglru, {settings, Arguments(), kMaxFrames});
}

}  // namespace pagegrind
