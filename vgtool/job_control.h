// Lets Ctrl-Z stop the program. Valgrind catches SIGTSTP, SIGTTIN and SIGTTOU, and drops them if
// the program has no handler. While it has none, the tool gives these signals back to the kernel.
#pragma once

#include "vgtool/valgrind_api.h"

namespace pagegrind::tool::job_control {

void before_call(UInt call, const UWord* arguments);
void after_call();

}  // namespace pagegrind::tool::job_control
