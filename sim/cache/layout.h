// Where the lines of each cache lie, when all the caches' slots are numbered through.
#pragma once

#include <bit>
#include <cstdint>
#include <optional>

#include "sim/cache/geometry.h"

namespace pagegrind {

struct CacheLayout {
  using Line = std::uint64_t;  // an address without its offset bits
  using Slot = std::uint32_t;  // one way of one set

  // A search may look this far past its set, and must not meet the next level there.
  static constexpr Slot kGap = 16;

  // A cache's share of the slots; it has no ways if it is absent.
  struct Level {
    Slot first = 0;
    std::uint32_t ways = 0;
    std::uint32_t sets = 1;

    constexpr Level(Slot start, const std::optional<CacheShape>& shape) : first(start) {
      if (!shape) return;
      ways = shape->ways;
      sets = static_cast<std::uint32_t>(shape->sets());
    }

    constexpr Slot set_of(Line line) const {
      const bool is_power_of_two = (sets & (sets - 1)) == 0;
      return first + static_cast<Slot>(is_power_of_two ? line & (sets - 1) : line % sets) * ways;
    }
    constexpr Slot end() const { return first + sets * ways; }
    bool operator==(const Level&) const = default;
  };

  // Slot 0 belongs to no level.
  constexpr explicit CacheLayout(const CacheGeometry& geometry)
      : line_bits(std::countr_zero(geometry.ll.line.count)),
        i1(kGap, geometry.i1),
        d1(i1.end() + kGap, geometry.d1),
        ll(d1.end() + kGap, geometry.ll) {}

  constexpr Slot slots() const { return ll.end() + kGap; }
  constexpr Bytes line_size() const { return Bytes{std::uint64_t{1} << line_bits}; }
  bool operator==(const CacheLayout&) const = default;

  int line_bits;
  Level i1, d1, ll;
};

}  // namespace pagegrind
