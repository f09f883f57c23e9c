// The functions through which a program gets and returns memory, known by their symbols.
#pragma once

#include <cstdint>
#include <string_view>

namespace pagegrind::tool {

// Which of a function's arguments means what, counting from 0.
struct Allocator {
  static constexpr std::uint8_t kNone = UINT8_MAX;

  std::uint8_t size = kNone;    // of the new block
  std::uint8_t count = kNone;   // by which the size is multiplied
  std::uint8_t old = kNone;     // the block that is given back
  std::uint8_t result = kNone;  // where the new block's address is stored, if it is not returned
};

// Null for any other function.
const Allocator* allocator_named(std::string_view symbol);

}  // namespace pagegrind::tool
