// Valgrind's tool interface, for C++.
#pragma once

extern "C" {
#include <pub_tool_basics.h>
}
// The C library makes macros of these names, which Valgrind's header gives to members.
#undef st_atime
#undef st_mtime
#undef st_ctime
// It holds a template, so it must come first and stand outside extern "C".
#include <pub_tool_vki.h>

extern "C" {
#include <pub_tool_aspacemgr.h>
#include <pub_tool_clientstate.h>
#include <pub_tool_libcassert.h>
#include <pub_tool_libcbase.h>
#include <pub_tool_libcfile.h>
#include <pub_tool_libcprint.h>
#include <pub_tool_libcproc.h>
#include <pub_tool_libcsignal.h>
#include <pub_tool_machine.h>
#include <pub_tool_mallocfree.h>
#include <pub_tool_options.h>
#include <pub_tool_threadstate.h>
#include <pub_tool_tooliface.h>
#include <pub_tool_vkiscnums.h>
#include <pub_tool_xarray.h>

// Valgrind's core exports these without installing their headers.
// NOLINTBEGIN(readability-identifier-naming)
extern Bool VG_(clo_trace_children);
extern Int VG_(clo_sanity_level);
extern UInt VG_(clo_vgdb);  // 0 for --vgdb=no
extern Addr VG_(brk_base), VG_(brk_limit), VG_(clstk_end);
extern Int VG_(cl_exec_fd);
extern UWord* VG_(client_auxv);
extern VexControl vex_control;
extern struct LogSink { Int fd; } VG_(log_output_sink);
Int VG_(safe_fd)(Int fd);
const HChar* VG_(strerror)(UWord error);
Int VG_(check_executable)(Bool* is_setuid, const HChar* path, Bool allow_setuid);
SysRes VG_(pre_exec_check)(const HChar* path, Int* fd, Bool allow_setuid);
SysRes VG_(am_shared_mmap_file_float_valgrind)(SizeT length, UInt protection, Int fd,
                                               Off64T offset);
Addr VG_(am_get_advisory_client_simple)(Addr start, SizeT length, Bool* has_room);
Bool VG_(am_notify_client_mmap)(Addr start, SizeT length, UInt protection, UInt flags, Int fd,
                                Off64T offset);
void VG_(discard_translations)(Addr start, ULong length, const HChar* caller);
Bool VG_(resolve_filename)(Int fd, const HChar** name);
Int VG_(sigaction)(Int signal, const vki_sigaction_toK_t* action, vki_sigaction_fromK_t* before);
SysRes VG_(do_sys_sigaction)(Int signal, const vki_sigaction_toK_t* action,
                             vki_sigaction_fromK_t* before);
SysRes VG_(mk_SysRes_Error)(UWord error);
SysRes VG_(do_syscall)(UWord number, UWord, UWord, UWord, UWord, UWord, UWord, UWord, UWord);
// NOLINTEND(readability-identifier-naming)
}

namespace pagegrind::tool {

// A system call of the tool's own, which the program does not see.
inline SysRes system_call(UWord number, UWord a, UWord b = 0, UWord c = 0, UWord d = 0,
                          UWord e = 0) {
  return VG_(do_syscall)(number, a, b, c, d, e, 0, 0, 0);
}

inline ULong monotonic_ns() {
  vki_timespec now{};
  VG_(clock_gettime)(&now, VKI_CLOCK_MONOTONIC);
  return now.tv_sec * ULong{1'000'000'000} + now.tv_nsec;
}

// As the program believes it to be. The kernel has Valgrind's handlers.
inline auto handler_of_program(Int signal) {
  vki_sigaction_fromK_t action{};
  VG_(do_sys_sigaction)(signal, nullptr, &action);
  return action.ksa_handler;
}

template <class T>
UWord word_of(T* pointer) {
  return reinterpret_cast<UWord>(pointer);
}

// The program's memory, at an address that Valgrind gives as a number.
template <class T>
const T* pointer_to(Addr address) {
  return reinterpret_cast<const T*>(address);  // NOLINT(performance-no-int-to-ptr)
}

}  // namespace pagegrind::tool
