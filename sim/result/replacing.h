// Results replace older results, but never a trace: "replay --html *.pgt" must lose nothing.
#pragma once

#include <string>

#include "sim/trace/input_options.h"

namespace pagegrind {

// Throws a UsageError if the file is a trace, whole or damaged, or an archive. `input` is how the
// command reads its own traces, since some formats are recognised only with its help.
void require_no_trace_at(const std::string& path, const InputOptions& input = {});

}  // namespace pagegrind
