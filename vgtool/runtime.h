// A Valgrind tool has no C or C++ library. runtime.cpp supplies the little that ours needs.
#pragma once

#include <string>

namespace pagegrind::tool {

// Must come before any other code of the tool.
void start_runtime();

// Prints one line and ends the program with the status of a failed capture.
[[noreturn]] void fail(const std::string& message);

}  // namespace pagegrind::tool
