// The options that say how to read a trace, shared by every command that reads one.
#pragma once

#include <string>
#include <vector>

#include "sim/trace/input_flags.h"

namespace CLI {
class App;
}

namespace pagegrind {

void add_input_options(CLI::App& command, InputFlags& flags);

// Parses those options alone. Throws a UsageError.
InputOptions input_options_in(std::vector<std::string> words);

}  // namespace pagegrind
