// Ways in which memory is read and written behind Valgrind's back. The trace cannot hold those
// accesses, so it says that they are missing.
#pragma once

#include "vgtool/valgrind_api.h"

namespace pagegrind::tool {

// For a call that has succeeded.
void note_unseen_transfers(UInt call, const UWord* arguments);

}  // namespace pagegrind::tool
