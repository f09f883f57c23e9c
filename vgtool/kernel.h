// What the kernel does to the program's memory: it reads and writes for system calls, and it frees
// and moves pages.
#pragma once

#include "vgtool/valgrind_api.h"

namespace pagegrind::tool {

void track_kernel();
// For pages that the tool has moved for the program, of which Valgrind tells nothing.
void record_move(Addr from, Addr to, SizeT size);

}  // namespace pagegrind::tool
