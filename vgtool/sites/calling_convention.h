// How functions are called on x86-64 and on arm64.
#pragma once

#include <array>

#include "vgtool/valgrind_api.h"

extern "C" {
#include <pub_tool_guest.h>
}

namespace pagegrind::tool {

using Registers = VexGuestArchState;
using CallArguments = std::array<UWord, 4>;

// The arguments and the return address are those of a function at its first instruction.
#if defined(VGA_amd64)

inline constexpr Addr kPushedByCall = 8;  // bytes

inline Addr stack_pointer(const Registers& registers) { return registers.guest_RSP; }
inline UWord call_result(const Registers& registers) { return registers.guest_RAX; }
inline Addr return_address(const Registers& registers) {
  return *pointer_to<Addr>(registers.guest_RSP);
}
inline CallArguments call_arguments(const Registers& registers) {
  return {registers.guest_RDI, registers.guest_RSI, registers.guest_RDX, registers.guest_RCX};
}

#elif defined(VGA_arm64)

inline constexpr Addr kPushedByCall = 0;

inline Addr stack_pointer(const Registers& registers) { return registers.guest_XSP; }
inline UWord call_result(const Registers& registers) { return registers.guest_X0; }
inline Addr return_address(const Registers& registers) { return registers.guest_X30; }
inline CallArguments call_arguments(const Registers& registers) {
  return {registers.guest_X0, registers.guest_X1, registers.guest_X2, registers.guest_X3};
}

#endif

}  // namespace pagegrind::tool
