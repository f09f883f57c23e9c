// Turns a linker's symbol into a function's name as C, C++ or Rust would write it.
#pragma once

#include <string>
#include <string_view>

namespace pagegrind {

// The parts and copies that a compiler makes of a function all get that function's name.
std::string function_name(std::string_view symbol);

}  // namespace pagegrind
