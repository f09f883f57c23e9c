// For a command that takes either a saved trace or, after --, a program to run.
#pragma once

#include <functional>
#include <string>

#include "sim/cli/capture_options.h"
#include "sim/trace/input_flags.h"

namespace pagegrind {

// As typed.
struct SourceFlags {
  CaptureFlags capture;  // its command holds the trace's name, if there is no program
  InputFlags input;

  // Empty if there is a program to run.
  std::string trace;
};

void add_source_options(CLI::App& command, SourceFlags& flags);

// Settles which of the two was given, and does the work. Where there is a program, a failure has
// the status of capture_status().
int with_source(const CLI::App& command, SourceFlags& flags, const std::function<int()>& work);

}  // namespace pagegrind
