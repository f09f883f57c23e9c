// Finds the code and the data behind a trace's faults and writes.
#pragma once

#include <optional>
#include <string>

#include "sim/policy/choice.h"
#include "sim/sweep/progress.h"
#include "sim/trace/trace.h"
#include "sim/why/explanation.h"

namespace pagegrind::why {

struct Question {
  Settings settings;
  PolicySpec policy;
  std::optional<MemorySize> memory;  // without it, a size at which the trace pages
  bool own_code = false;             // charge what a library does to the user's line that called it
  bool measures_use = true;          // fill Explanation::uses, which takes one more simulation

  // As in a Plan.
  unsigned threads = 1;
  bool quiet_reading = false;
  OnProgress on_progress;
};

// Without a policy it is clock, or under Linux's model the kernel's default. Throws a UsageError if
// the words name several policies or sizes.
Question question_of(const Registry& registry, const ChoiceText& text);

// Nothing of the trace must have been read yet. entries.h makes tables of the result.
Explanation explain(const std::string& name, TraceReader& reader, const Question& question);

// The size that the explanation was made at, in frames, so that another trace can be given the
// same.
MemorySize memory_of(const Explanation& explanation);

}  // namespace pagegrind::why
