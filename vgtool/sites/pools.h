// The allocations that a program announces itself, with the macros of Valgrind's valgrind.h.
#pragma once

#include "vgtool/valgrind_api.h"

namespace pagegrind::tool {

// Does nothing for any other request.
void note_pool_request(const UWord* request);

}  // namespace pagegrind::tool
