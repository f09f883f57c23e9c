// The base of every swap policy. A policy only decides; the engine keeps residency, dirty bits and
// counts. No method is virtual: a policy hides those that it needs. It must have
//
//   static constexpr About kAbout;
//   void on_load(Reference);     the faulting page is now resident, and dirty if it was written
//   PageId evict(Reference);     memory is full: forget a resident page and return it
//   void on_unmap(PageId);       forget the page, which may be resident or not
#pragma once

#include <array>
#include <cstdint>

#include "sim/papers/convoy.h"
#include "sim/papers/swap_engine.h"
#include "sim/policy/info.h"

namespace pagegrind {

class Policy {
 public:
  template <class P>
  using Engine = SwapEngine<P>;
  static constexpr PolicyKind kKind = PolicyKind::kSwap;
  // With kNextUse, foresee(Tick next_use) is called ahead of each reference.
  static constexpr Foresight kForesight = Foresight::kNone;

  explicit Policy(const Context& context)
      : memory_(context.memory), maps_(context.maps), frames_(context.frames) {}

  // The page is resident, and already dirty if this is a write.
  void on_hit(Reference /*reference*/) {}
  // First of a fault's calls, whether or not memory is full.
  void on_fault(Reference /*reference*/) {}
  // Asked in a convoy after each load and each hit that it was told of: see convoy.h.
  bool wants_hit(PageId /*page*/) const { return false; }
  // Named values for the time series.
  State state() const { return {}; }

 protected:
  const Memory& memory() const { return memory_; }
  PageMaps& maps() const { return maps_; }
  Frames frames() const { return frames_; }

 private:
  const Memory& memory_;
  PageMaps& maps_;
  Frames frames_;
};

// For policies that weigh a write against a read.
inline constexpr Parameter kRatio{
    .name = "ratio",
    .help = "a page's write time over its read time; by default the device's",
    .type = ParameterType::kCount,
    .preset = "device",
    .words = "device",
    .min = 1,
    .max = 1e9};

inline std::uint64_t write_read_ratio(const Setup& setup) {
  return setup.arguments.is_number(kRatio) ? setup.arguments.count(kRatio)
                                           : setup.settings.device.write_read_ratio();
}

template <class P>
const PolicyInfo& policy_info() {
  static constexpr PolicyInfo kInfo = [] {
    PolicyInfo info{P::kAbout, P::kKind, P::kForesight};
    info.make = [](const PolicyInfo& /*self*/, const Setup& setup) -> std::unique_ptr<Simulation> {
      return std::make_unique<typename P::template Engine<P>>(setup);
    };
    if constexpr (kRunsOnLinux<P>) {
      info.make_policy = [](const PolicyInfo& /*self*/, const Context& context) {
        return std::unique_ptr<RunTimePolicy>(std::make_unique<ErasedPolicy<P>>(context));
      };
    }
    if constexpr (requires(P policy) { policy.hit_record(); }) {
      info.make_convoy = [](std::span<const Setup> setups) -> std::unique_ptr<Simulation> {
        return std::make_unique<Convoy<P>>(setups);
      };
    }
    return info;
  }();
  return kInfo;
}

}  // namespace pagegrind
