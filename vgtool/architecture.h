// All that the tool does differently on x86-64 and on arm64. The size of a page is not among it:
// Valgrind's VKI_PAGE_SIZE is that of the running kernel.
#pragma once

#include <array>

#include "vgtool/valgrind_api.h"

// Valgrind 3.27's header has this keyword of C's, which g++ does not know.
#define _Static_assert static_assert  // NOLINT
extern "C" {
#include <pub_tool_guest.h>
}
#undef _Static_assert

namespace pagegrind::tool {

using Registers = VexGuestArchState;
using CallArguments = std::array<UWord, 4>;
// A function of the tool's that instrumented code calls with the program's registers.
using Probe = void (*)(Addr entry, const Registers* registers, UWord detail, Addr target);
struct ProbeCall {
  void* function;
  IRExpr* second_argument;
};

// The arguments and the return address are those of a function at its first instruction.
#if defined(VGA_amd64)

#define PAGEGRIND_VEX_DECODER "disInstr_AMD64"
#define PAGEGRIND_CLONE "do_syscall_clone_amd64_linux"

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

inline IRJumpKind kind_of_jump(IRJumpKind reported, Addr /*instruction*/) { return reported; }

inline ProbeCall call_of(Probe probe) { return {reinterpret_cast<void*>(probe), IRExpr_GSPTR()}; }

inline void set_thread_pointer(void* block) {
  system_call(__NR_arch_prctl, VKI_ARCH_SET_FS, word_of(block));
}

// Plain stores would first fetch each line from the core that last read it, at a fifth of the
// speed.
inline void copy_for_another_core(void* to, const void* from, SizeT size) {
  asm volatile("rep movsb" : "+D"(to), "+S"(from), "+c"(size) : : "memory");
}

#elif defined(VGA_arm64)

#define PAGEGRIND_VEX_DECODER "disInstr_ARM64"
#define PAGEGRIND_CLONE "do_syscall_clone_arm64_linux"

inline constexpr Addr kPointerTag = Addr{0xff} << 56;
inline constexpr Addr kPushedByCall = 0;

inline Addr stack_pointer(const Registers& registers) { return registers.guest_XSP; }
inline UWord call_result(const Registers& registers) { return registers.guest_X0; }
inline Addr return_address(const Registers& registers) { return registers.guest_X30; }
inline CallArguments call_arguments(const Registers& registers) {
  return {registers.guest_X0, registers.guest_X1, registers.guest_X2, registers.guest_X3};
}

// Valgrind 3.19 takes a plain branch, `b`, for a call.
inline IRJumpKind kind_of_jump(IRJumpKind reported, Addr instruction) {
  constexpr UInt kBranchOpcode = 0b000101;
  if (reported != Ijk_Call) return reported;
  return *pointer_to<UInt>(instruction) >> 26 == kBranchOpcode ? Ijk_Boring : Ijk_Call;
}

// Here Valgrind cannot pass the registers' address as an argument. Translated code keeps it in x21.
inline void call_with_registers(Addr entry, Probe probe, UWord detail, Addr target) {
  const Registers* registers = nullptr;
  asm volatile("mov %0, x21" : "=r"(registers));
  probe(entry, registers, detail, target);
}
inline ProbeCall call_of(Probe probe) {
  return {reinterpret_cast<void*>(call_with_registers), IRExpr_Const(IRConst_U64(word_of(probe)))};
}

inline void set_thread_pointer(void* block) { asm volatile("msr tpidr_el0, %0" : : "r"(block)); }

inline void copy_for_another_core(void* to, const void* from, SizeT size) {
  VG_(memcpy)(to, from, size);
}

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
