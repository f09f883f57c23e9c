// An instruction's name within the tool, which outlasts the mapping that holds it.
#pragma once

#include <cstdint>

namespace pagegrind::tool {

// The number of an executable or library, and an address as that file gives it. Code that the
// program generated has the number 0 and its address in memory.
enum class Code : std::uint64_t {};

inline constexpr int kCodeOffsetBits = 48;
inline constexpr std::uint64_t kMaxCodeObjects = 1U << (64 - kCodeOffsetBits);

constexpr std::uint64_t object_of(Code code) {
  return static_cast<std::uint64_t>(code) >> kCodeOffsetBits;
}
constexpr std::uint64_t offset_of(Code code) {
  return static_cast<std::uint64_t>(code) % (std::uint64_t{1} << kCodeOffsetBits);
}
constexpr Code code_in(std::uint64_t object, std::uint64_t offset) {
  return Code{object << kCodeOffsetBits | offset_of(Code{offset})};
}

}  // namespace pagegrind::tool
