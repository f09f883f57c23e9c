// execve(2) and execveat(2). Valgrind starts the next image by its name, in a new Valgrind, so the
// tool first finds a name that will still mean the same file there. It also foresees how the exec
// will go, as a stream must end before one that succeeds, and only then.
#pragma once

#include <string_view>

#include "vgtool/valgrind_api.h"

namespace pagegrind::tool {

// A string of the program's with its terminator, or as much of it as can be read.
std::string_view readable_string(Addr address);

}  // namespace pagegrind::tool
