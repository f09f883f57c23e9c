#include "sim/cli/saved_trace.h"

#include <fmt/format.h>

#include <utility>

#include "sim/io/command_line.h"
#include "sim/io/console.h"

namespace pagegrind {

SavedTrace::SavedTrace(TraceReader& trace, std::string path)
    : trace_(trace), path_(std::move(path)) {
  if (!path_.empty()) saving_.emplace(trace_, path_);
}

void SavedTrace::rescue(std::string_view command) {
  if (!saving_ || !saving_->save_the_rest()) return;
  note(fmt::format("the simulation failed, but the trace is saved: pagegrind {} {}", command,
                   shell_word(path_)));
}

}  // namespace pagegrind
