// Call stacks in the formats of other people's viewers.
#pragma once

#include <string>

#include "sim/why/stack_profile.h"

namespace pagegrind::why {

// For callgrind_annotate and KCachegrind. `subject` is the program or the trace.
std::string callgrind_text(const StackProfile& profile, const std::string& subject);
// pprof's profile.proto, not yet compressed.
std::string pprof_message(const StackProfile& profile, const Measure& preferred);
// For flamegraph.pl and speedscope: a line for each stack.
std::string folded_text(const StackProfile& profile, const Measure& measure);

}  // namespace pagegrind::why
