// Chooses among the free frames of hybrid memory, for policies that have no preference.
#pragma once

#include "sim/base/random.h"
#include "sim/papers/hybrid_engine.h"

namespace pagegrind {

class FrameFiller {
 public:
  static constexpr Parameter kFill{.name = "fill",
                                   .help = "which free frame a new page takes",
                                   .type = ParameterType::kWord,
                                   .preset = "random",
                                   .words = "random|dram-first"};

  explicit FrameFiller(const HybridContext& context)
      : memory_(context.memory),
        at_random_(context.arguments.is(kFill, "random")),
        random_(context.settings.seed) {}

  // The kind of a free frame. There must be one.
  Tier choose() {
    const Frames dram = memory_.free(Tier::kDram);
    const Frames pcm = memory_.free(Tier::kPcm);
    if (dram.count == 0) return Tier::kPcm;
    if (pcm.count == 0 || !at_random_) return Tier::kDram;
    return random_.below((dram + pcm).count) < dram.count ? Tier::kDram : Tier::kPcm;
  }

 private:
  const HybridMemory& memory_;
  bool at_random_;
  RandomSource random_;
};

}  // namespace pagegrind
