// Lets the program run ahead of the recorder. Once it has run for a while without a pause, what it
// does waits here, and the helper thread passes that to the recorder on another core. The recorder
// gets the same things in the same order, so the trace is the same.
#pragma once

#include "vgtool/batch.h"
#include "vgtool/recorder.h"
#include "vgtool/valgrind_api.h"

namespace pagegrind::tool::backlog {

// The recorder gets it now, or a copy of it later.
void add(const Batch& batch, Recorder& recorder);
void add(const Event& event, Recorder& recorder);

// A pause. It returns when the recorder has had everything and the helper is gone.
void work_off();
// Every system call is a pause, unless it only reads or writes.
void before_call(UInt call, const UWord* arguments);

}  // namespace pagegrind::tool::backlog
