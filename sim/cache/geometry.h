// The shapes of the caches, as Cachegrind spells them: SIZE,WAYS,LINE.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "sim/base/expected.h"
#include "sim/base/units.h"

namespace pagegrind {

struct CacheShape {
  Bytes size;
  std::uint32_t ways = 0;
  Bytes line;

  constexpr std::uint64_t sets() const { return size / (line * ways); }
  bool operator==(const CacheShape&) const = default;
};

// The defaults are fixed, never the host's, so that a capture repeats on another machine.
struct CacheGeometry {
  std::optional<CacheShape> i1 = CacheShape{Bytes{32768}, 8, Bytes{64}};
  std::optional<CacheShape> d1 = CacheShape{Bytes{32768}, 8, Bytes{64}};
  CacheShape ll{Bytes{1048576}, 16, Bytes{64}};

  bool operator==(const CacheGeometry&) const = default;
};

// Takes the values of --I1, --D1 and --LL; an empty one keeps its default, and so do the ways
// and the line of one that ends before them.
Expected<CacheGeometry> parse_geometry(std::string_view i1, std::string_view d1,
                                       std::string_view ll);

// The inverse: "32768,8,64", or "none".
std::string shape_text(const std::optional<CacheShape>& shape);

}  // namespace pagegrind
