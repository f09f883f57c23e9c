// MGLRU's feedback loop. Pages are put in tiers by how often read() has used them. For each type
// and tier, the share of evicted pages that soon came back tells how much evicting there hurts.
#pragma once

#include <array>
#include <bit>
#include <cstdint>

namespace pagegrind::mm {

class RefaultControl {
 public:
  static constexpr unsigned kTiers = 4;

  // The tiers hold the pages with 0, 1, 2 to 3, and 4 uses.
  static unsigned tier_of(unsigned uses) { return static_cast<unsigned>(std::bit_width(uses)); }

  // A tier's record, with the weight that it has in a comparison.
  struct Reading {
    std::uint64_t refaulted = 0;
    std::uint64_t total = 0;
    std::uint64_t gain = 0;

    // Whether evicting here hurts no more than evicting there. A few refaults prove nothing.
    bool is_no_worse_than(const Reading& other) const {
      constexpr std::uint64_t kFew = 64;
      return refaulted < kFew ||
             refaulted * (other.total + kFew) * other.gain <= (other.refaulted + 1) * total * gain;
    }
  };

  // The page was evicted, or spared because of its tier.
  void on_judged(unsigned tier) { ++tiers_[tier].total; }
  void on_refault(unsigned tier) { ++tiers_[tier].refaulted; }

  // The oldest generation is used up, so all that is known so far counts half.
  void fade() {
    for (Reading& tier : tiers_) tier = {tier.refaulted / 2, tier.total / 2};
  }

  Reading read(unsigned tier, std::uint64_t gain) const {
    return {tiers_[tier].refaulted, tiers_[tier].total, gain};
  }

  // The highest tier up to which none is worse than the yardstick.
  unsigned last_tier_to_evict(const Reading& yardstick, std::uint64_t gain) const {
    unsigned tier = 0;
    while (tier + 1 < kTiers && read(tier + 1, gain).is_no_worse_than(yardstick)) ++tier;
    return tier;
  }

 private:
  std::array<Reading, kTiers> tiers_{};
};

}  // namespace pagegrind::mm
