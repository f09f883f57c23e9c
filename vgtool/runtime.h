// A Valgrind tool has no C or C++ library. runtime.cpp supplies the little that ours needs.
#pragma once

#include <string>

namespace pagegrind::tool {

// Prints one line and ends the program with the status of a failed capture.
[[noreturn]] void fail(const std::string& message);

}  // namespace pagegrind::tool
