// Where instrumented code leaves the program's accesses, with plain stores and no call. The caches
// then take many at a time, in a tight loop.
//
// Instrumented code keeps its position in a shadow register: the instructions that it has run in
// the high half, the byte offset of the next entry in the low half. So one addition advances both.
// The buffer is emptied whenever that code stops, so that every other hook finds it empty.
#pragma once

#include <cstddef>
#include <cstdint>

#include "sim/base/access.h"
#include "vgtool/valgrind_api.h"

namespace pagegrind::tool::access_buffer {

// A superblock that starts beyond this offset calls drain() first.
inline constexpr std::uint32_t kFullOffset = 2048 * sizeof(Access);
inline constexpr std::size_t kMaxSuperblockEntries = 8192;
inline constexpr std::size_t kCapacity = kFullOffset / sizeof(Access) + kMaxSuperblockEntries;
inline constexpr std::uint64_t kOneInstruction = std::uint64_t{1} << 32;

Addr address();
void drain();

void track();

}  // namespace pagegrind::tool::access_buffer
