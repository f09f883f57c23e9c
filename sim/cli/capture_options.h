// What run and record share: the options that say how to capture, and their exit status.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "sim/capture/request.h"

namespace CLI {
class App;
}

namespace pagegrind {

// As typed.
struct CaptureFlags {
  std::vector<std::string> command;
  std::string i1;
  std::string d1;
  std::string ll;
  bool no_filter = false;
  std::string max_references;
  std::string skip_instructions = "0";
  bool start_paused = false;
  bool sites = false;
  bool no_children = false;
  std::vector<std::string> valgrind_options;

  // Throws a UsageError, also for an output that would disturb the program.
  CaptureRequest parse(std::span<const std::string> outputs) const;
};

// `or_trace` is for add_source_options().
void add_capture_options(CLI::App& command, CaptureFlags& flags, bool or_trace = false);

// Status 1 may be the program's own, so a failure of ours is reported here and returns 125.
int capture_status(const std::function<int()>& work);

}  // namespace pagegrind
