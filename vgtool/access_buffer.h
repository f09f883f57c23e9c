// Where instrumented code leaves the program's accesses, with plain stores and no call. The caches
// then take many at a time, in a tight loop.
//
// The batch is handed over whenever that code stops, so that every other hook finds none begun.
#pragma once

#include <cstdint>

#include "vgtool/valgrind_api.h"

namespace pagegrind::tool::access_buffer {

// How far the batch has come. Instrumented code keeps it in a shadow register, and one addition
// advances all of it.
struct Position {
  std::uint64_t next_entry : 32;  // an address in the tool's own image, which lies low
  std::uint64_t stores : 12;
  std::uint64_t instructions : 20;
};

// Of the buffer's first entry.
Addr address();
// A superblock that starts beyond this entry calls drain() first.
std::uint32_t full_address();
void drain();

void track();

}  // namespace pagegrind::tool::access_buffer
