#pragma once

#include <span>
#include <string>

namespace pagegrind {

// Parses the command line, runs the subcommand and returns the exit status.
int run_application(int argc, char** argv);

// The same for a Host (sim/io/host.h), to which a failure is thrown. Results record the user's
// words as the command that made them, and not the options that the host adds for its own ends.
int run_hosted(const std::string& command, std::span<const std::string> words,
               std::span<const std::string> hosts_words);

}  // namespace pagegrind
