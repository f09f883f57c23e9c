// Removes stores of constants to the program's registers that nothing can see, not even the handler
// of a fault. Valgrind keeps the instruction pointer before every branch, and with exact registers
// all that each instruction sets.
#pragma once

#include "vgtool/valgrind_api.h"

namespace pagegrind::tool {

void remove_dead_stores(IRSB& superblock);

}  // namespace pagegrind::tool
