// The events that Linux's memory manager sees: programs and forks here, mappings in mapping_view,
// and files in file_view.
#pragma once

#include <cstdint>

#include "vgtool/valgrind_api.h"

namespace pagegrind::tool::kernel_view {

// Opens a stream. After announce_fork() the child has what its parent had; any other image
// describes all that it has.
void begin_image();

// Comes before the fork itself, so that it is in the trace before anything that the child does.
void announce_fork();
void end_fork(bool has_failed);

void before_call(ThreadId thread, UInt call, const UWord* arguments);
// Must come before the accesses that the kernel made for the call.
void after_call(ThreadId thread, UInt call, const UWord* arguments, SysRes result);

}  // namespace pagegrind::tool::kernel_view
