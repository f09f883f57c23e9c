#include "sim/cli/trace_or_program.h"

#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <fstream>

#include "sim/cli/commands.h"
#include "sim/cli/input_options.h"
#include "sim/io/error.h"

namespace pagegrind {
namespace {

void refuse_capture_options(const CLI::App& command) {
  for (const CLI::Option* option : command.get_options()) {
    const bool shapes_a_cache = option->get_type_name() == "SIZE,WAYS,LINE";
    if (option->get_group() != "Capture" || option->count() == 0 || shapes_a_cache) continue;
    throw UsageError("{} is for a program, which goes after --", option->get_name());
  }
}

// Some file systems mark every file as executable, so the first bytes must agree.
bool is_program(const std::string& path) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored) || access(path.c_str(), X_OK) != 0) {
    return false;
  }
  std::string start(4, '\0');
  std::ifstream(path).read(start.data(), std::ssize(start));
  return start == "\177ELF" || start.starts_with("#!");
}

}  // namespace

void add_source_options(CLI::App& command, SourceFlags& flags) {
  add_capture_options(command, flags.capture, /*or_trace=*/true);
  add_input_options(command, flags.input);
}

int with_source(const CLI::App& command, SourceFlags& flags, const std::function<int()>& work) {
  const std::vector<std::string>& words = flags.capture.command;
  const auto dashes = std::ranges::find(invocation(), "--");
  if (dashes != invocation().end()) {
    if (invocation().end() - dashes - 1 != std::ssize(words)) {
      throw UsageError("give either a trace or a program after --, not both");
    }
    return capture_status(work);
  }
  if (words.size() > 1 || is_program(words.front())) {
    throw UsageError("{} takes one trace; to run a program, put -- before its name",
                     command.get_name());
  }
  refuse_capture_options(command);
  flags.trace = words.front();
  if (flags.trace.empty()) throw UsageError("the trace's name is empty");
  flags.input.i1 = flags.capture.i1;
  flags.input.d1 = flags.capture.d1;
  flags.input.ll = flags.capture.ll;
  return work();
}

}  // namespace pagegrind
