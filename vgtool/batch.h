// The accesses that the recorder takes at one time.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "sim/cache/packed_access.h"

namespace pagegrind::tool {

// Instrumented code ends a batch at the first superblock that finds more than this.
inline constexpr std::size_t kFullBatch = 2048;
inline constexpr std::size_t kMaxSuperblockAccesses = 2044;
using BatchRoom = std::array<PackedAccess, kFullBatch + kMaxSuperblockAccesses>;

struct Batch {
  std::span<const PackedAccess> accesses;
  std::uint64_t stores = 0;  // how many of them
  std::uint64_t instructions = 0;
};

}  // namespace pagegrind::tool
