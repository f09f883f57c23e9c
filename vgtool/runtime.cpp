#include "vgtool/runtime.h"

#include <cstddef>
#include <new>

#include "vgtool/architecture.h"
#include "vgtool/helper_thread.h"
#include "vgtool/protocol.h"
#include "vgtool/valgrind_api.h"

namespace pagegrind::tool {

// Libraries from the system reach their thread-local variables, and on x86-64 their stack canary,
// through the thread pointer, which is null in a tool. Valgrind keeps the program's own elsewhere.
void start_runtime() {
  alignas(64) static char thread_block[2048];
  set_thread_pointer(thread_block + sizeof thread_block / 2);
}

void fail(const std::string& message) {
  const std::string line = "pagegrind: " + message + "\n";
  VG_(write)(2, line.data(), static_cast<Int>(line.size()));
  helper_thread::on_program_side([] { VG_(exit)(session::kExitCaptureFailed); });
  __builtin_unreachable();
}

}  // namespace pagegrind::tool

// Each is defined under its linker name, so that no library header's declaration can clash with it.
#define PAGEGRIND_SUPPLY(result, symbol, parameters) \
  result supplied_##symbol parameters asm(#symbol);  \
  result supplied_##symbol parameters

#define PAGEGRIND_FATAL(symbol) \
  PAGEGRIND_SUPPLY(void, symbol, ()) { VG_(tool_panic)(#symbol); }

// NOLINTBEGIN(readability-identifier-naming, bugprone-reserved-identifier)
// Valgrind's allocator has no lock of its own.
using pagegrind::tool::helper_thread::on_program_side;
PAGEGRIND_SUPPLY(void*, malloc, (SizeT size)) {
  void* memory = nullptr;
  on_program_side([&] { memory = VG_(malloc)("pagegrind", size); });
  return memory;
}
PAGEGRIND_SUPPLY(void*, calloc, (SizeT count, SizeT size)) {
  return VG_(memset)(supplied_malloc(count * size), 0, count * size);
}
PAGEGRIND_SUPPLY(void, free, (void* memory)) {
  on_program_side([&] { VG_(free)(memory); });
}
PAGEGRIND_SUPPLY(SizeT, strlen, (const char* text)) { return VG_(strlen)(text); }
PAGEGRIND_SUPPLY(int, memcmp, (const void* a, const void* b, SizeT size)) {
  return VG_(memcmp)(a, b, size);
}
PAGEGRIND_SUPPLY(const void*, memchr, (const char* bytes, int wanted, SizeT size)) {
  for (const char* end = bytes + size; bytes != end; ++bytes) {
    if (*bytes == static_cast<char>(wanted)) return bytes;
  }
  return nullptr;
}
PAGEGRIND_SUPPLY(int, strcmp, (const char* a, const char* b)) { return VG_(strcmp)(a, b); }

// std::shared_ptr asks, so as to skip its atomic instructions.
char is_single_threaded asm("__libc_single_threaded") = 1;

// What _FORTIFY_SOURCE turns copies into.
PAGEGRIND_SUPPLY(void*, __memcpy_chk, (void* to, const void* from, SizeT size)) {
  return VG_(memcpy)(to, from, size);
}
PAGEGRIND_SUPPLY(void*, __memmove_chk, (void* to, const void* from, SizeT size)) {
  return VG_(memmove)(to, from, size);
}
PAGEGRIND_SUPPLY(void*, __memset_chk, (void* to, int byte, SizeT size)) {
  return VG_(memset)(to, byte, size);
}

// Type information points into these tables, and nothing follows it there.
void* class_type_table[3] asm("_ZTVN10__cxxabiv117__class_type_infoE");
void* derived_type_table[3] asm("_ZTVN10__cxxabiv120__si_class_type_infoE");
void* multiply_derived_type_table[3] asm("_ZTVN10__cxxabiv121__vmi_class_type_infoE");

// Abseil's headers include <iostream>, whose static constructor is linked though it never runs.
void* image_handle asm("__dso_handle");
PAGEGRIND_FATAL(__cxa_atexit)
PAGEGRIND_FATAL(_ZNSt8ios_base4InitC1Ev)
PAGEGRIND_FATAL(_ZNSt8ios_base4InitD1Ev)
PAGEGRIND_FATAL(_ZSt21ios_base_library_initv)

// Abseil calls these only to report a broken assertion.
PAGEGRIND_FATAL(__errno_location)
PAGEGRIND_FATAL(__vsnprintf_chk)
PAGEGRIND_FATAL(syscall)

// From Valgrind 3.25 on, the core has a copy of zstd whose names clash with the library's. This is
// the core's only way into it, for debug information, which the tool never reads.
PAGEGRIND_FATAL(ZSTD_decompress)

PAGEGRIND_FATAL(__assert_fail)
PAGEGRIND_FATAL(__cxa_pure_virtual)
PAGEGRIND_FATAL(__stack_chk_fail)
PAGEGRIND_FATAL(_ZSt17__throw_bad_allocv)
PAGEGRIND_FATAL(_ZSt19__throw_logic_errorPKc)
PAGEGRIND_FATAL(_ZSt20__throw_length_errorPKc)
PAGEGRIND_FATAL(_ZSt20__throw_out_of_rangePKc)
PAGEGRIND_FATAL(_ZSt21__glibcxx_assert_failPKciS0_S0_)
PAGEGRIND_FATAL(_ZSt24__throw_out_of_range_fmtPKcz)
PAGEGRIND_FATAL(_ZSt25__throw_bad_function_callv)
PAGEGRIND_FATAL(_ZSt28__throw_bad_array_new_lengthv)

#if _GLIBCXX_RELEASE >= 13
// The library's own copy would bring in exceptions, and the C library with them.
template void std::string::_M_replace_cold(char*, std::size_t, const char*, std::size_t,
                                           std::size_t);
#endif

const std::nothrow_t std::nothrow{};
// NOLINTEND(readability-identifier-naming, bugprone-reserved-identifier)

void* operator new(std::size_t size) { return supplied_malloc(size); }
void* operator new(std::size_t size, const std::nothrow_t&) noexcept { return operator new(size); }
void* operator new[](std::size_t size) { return operator new(size); }
void operator delete(void* memory) noexcept { supplied_free(memory); }
void operator delete(void* memory, std::size_t) noexcept { operator delete(memory); }
void operator delete[](void* memory) noexcept { operator delete(memory); }
void operator delete[](void* memory, std::size_t) noexcept { operator delete(memory); }
