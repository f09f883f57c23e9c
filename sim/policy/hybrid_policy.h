// The base of every policy for hybrid memory. It evicts and migrates through memory(), which does
// the counting. A reference is served wherever the policy has left its page. It must have
//
//   static constexpr About kAbout;
//   void on_hit(Reference);      the page is resident, and may be moved
//   Tier make_room(Reference);   a fault: return a kind with a free frame, freeing one if need be
//   void on_load(Reference);     the faulting page is now there
//   void on_unmap(PageId);       forget the page, which is resident
#pragma once

#include "sim/papers/hybrid_engine.h"
#include "sim/policy/policy.h"

namespace pagegrind {

class HybridPolicy {
 public:
  template <class P>
  using Engine = HybridEngine<P>;
  static constexpr PolicyKind kKind = PolicyKind::kHybrid;
  static constexpr Foresight kForesight = Foresight::kNone;

  explicit HybridPolicy(const HybridContext& context)
      : memory_(context.memory), maps_(context.maps) {}

  // Named values for the time series.
  State state() const { return {}; }

 protected:
  HybridMemory& memory() const { return memory_; }
  PageMaps& maps() const { return maps_; }

 private:
  HybridMemory& memory_;
  PageMaps& maps_;
};

}  // namespace pagegrind
