// The life of this process under capture: start, fork, exec and exit. Valgrind's hooks carry no
// context, so the tool's state lives here.
#pragma once

#include "vgtool/options.h"
#include "vgtool/recorder.h"

namespace pagegrind::tool {

void start_process(Options options);
void end_process();

const Options& process_options();
bool is_captured();
// Null while this process is not captured. This waits until the recorder has had all that came
// before, which the functions below do not.
Recorder* recorder();
// Sends the batch to the recorder, if there is one, and ends the capture when it is time.
void record(const Batch& batch);
// As Recorder::add().
void record_event(const Event& event);
bool is_in_region();
// Whether the next batch could be the one in which --skip-instructions runs out.
bool skip_ends_soon();

void switch_region(session::Region region);
// Whether other processes write to the same trace.
bool has_company();

// For an exec that is going to succeed: Valgrind gives no notice once it has.
void before_exec(const char* path, bool can_follow);
// For a fork or an exec that returned an error.
void after_failed_start();

}  // namespace pagegrind::tool
