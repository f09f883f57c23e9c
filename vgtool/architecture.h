// All that the tool does differently on x86-64 and on arm64. The size of a page is not among it:
// Valgrind's VKI_PAGE_SIZE is that of the running kernel.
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

#define PAGEGRIND_VEX_DECODER "disInstr_AMD64"

inline constexpr Addr kPointerTag = 0;    // the bits of an address that the processor ignores
inline constexpr Addr kPushedByCall = 8;  // bytes

inline Addr stack_pointer(const Registers& registers) { return registers.guest_RSP; }
inline UWord call_result(const Registers& registers) { return registers.guest_RAX; }
inline Addr return_address(const Registers& registers) {
  return *pointer_to<Addr>(registers.guest_RSP);
}
inline CallArguments call_arguments(const Registers& registers) {
  return {registers.guest_RDI, registers.guest_RSI, registers.guest_RDX, registers.guest_RCX};
}

inline void set_thread_pointer(void* block) {
  system_call(__NR_arch_prctl, VKI_ARCH_SET_FS, word_of(block));
}

#elif defined(VGA_arm64)

#define PAGEGRIND_VEX_DECODER "disInstr_ARM64"

inline constexpr Addr kPointerTag = Addr{0xff} << 56;
inline constexpr Addr kPushedByCall = 0;

inline Addr stack_pointer(const Registers& registers) { return registers.guest_XSP; }
inline UWord call_result(const Registers& registers) { return registers.guest_X0; }
inline Addr return_address(const Registers& registers) { return registers.guest_X30; }
inline CallArguments call_arguments(const Registers& registers) {
  return {registers.guest_X0, registers.guest_X1, registers.guest_X2, registers.guest_X3};
}

inline void set_thread_pointer(void* block) { asm volatile("msr tpidr_el0, %0" : : "r"(block)); }

// Libraries from the system read their stack canary from this variable of the C library's.
[[gnu::used]] inline UWord stack_canary asm("__stack_chk_guard") = 0;

// arm64 has only the newer forms of these calls, such as openat. Each gets a number that no call
// has, so that the tool can name it all the same.
enum : UInt {
  __NR_creat = 0x10000,
  __NR_dup2,
  __NR_epoll_wait,
  __NR_open,
  __NR_pause,
  __NR_poll,
  __NR_rename,
  __NR_select,
  __NR_unlink,
  __NR_vfork,
};

#else
#error "pagegrind captures on x86-64 and arm64 only; build it with -DPAGEGRIND_CAPTURE=OFF"
#endif

}  // namespace pagegrind::tool
