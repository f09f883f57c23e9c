// Each kind of memory access that Valgrind tells apart, on a page of its own.

#include <pagegrind/region.h>

#include "tests/programs/arena.h"

#ifdef __x86_64__
#define ON_PAGE(number, code)             \
  __asm__ volatile("mov %0, %%rdi; " code \
                   :                      \
                   : "r"(page(number))    \
                   : "memory", "cc", "rax", "rbx", "rcx", "rdx", "rdi", "xmm0", "xmm1")

static void every_kind(void) {
  map_pages(0, 16);
  ON_PAGE(0, "addl $1, (%%rdi)");
  ON_PAGE(1, "lock addl $1, (%%rdi)");
  ON_PAGE(2, "mov $1, %%eax; lock cmpxchg %%ecx, (%%rdi)");  // fails, and writes all the same
  ON_PAGE(3, "lock cmpxchg16b (%%rdi)");
  ON_PAGE(4, "fldt 60(%%rdi); fstpt 188(%%rdi)");  // by helpers, each across two lines
  ON_PAGE(5, "fxsave (%%rdi)");                    // Valgrind writes the first 416 bytes
  ON_PAGE(6, "mov $130, %%ecx; rep stosb");
  // Masks that pass only the low 16 bytes of 32, which end a line.
  ON_PAGE(7, "vpcmpeqd %%xmm0, %%xmm0, %%xmm0; vmaskmovps %%ymm1, %%ymm0, 48(%%rdi)");
  ON_PAGE(8, "vpcmpeqd %%xmm0, %%xmm0, %%xmm0; vmaskmovps 48(%%rdi), %%ymm0, %%ymm1");
  empty_caches();
}

// Each round runs four instructions. Valgrind, left to itself, would join the two tests.
static void short_circuit(void) {
  PAGEGRIND_REGION_BEGIN();
  ON_PAGE(0,
          "mov $10000, %%ecx; 1: test %%ecx, %%ecx; jnz 2f; test %%eax, %%eax; jnz 2f; nop;"
          "2: dec %%ecx; jnz 1b");
  PAGEGRIND_REGION_END();
}

// Straight runs of instructions that each make many accesses, on a page each.
#define HUNDRED(code) \
  "mov $7, %%eax; xor %%edx, %%edx; vpcmpeqd %%ymm1, %%ymm1, %%ymm1; .rept 100;" code "; .endr"

static void wide_blocks(void) {
  map_pages(0, 4);
  ON_PAGE(0, HUNDRED("vpmaskmovd %%ymm0, %%ymm1, (%%rdi)"));
  ON_PAGE(1, HUNDRED("fxsave (%%rdi)"));
  ON_PAGE(2, HUNDRED("xsave (%%rdi)"));
  ON_PAGE(2, HUNDRED("xrstor (%%rdi)"));
}

static void avx512(void) { __asm__ volatile("vpxord %zmm0, %zmm0, %zmm0"); }

int main(int argc, char** argv) {
  static const struct Case cases[] = {{"every-kind", every_kind},
                                      {"short-circuit", short_circuit},
                                      {"wide-blocks", wide_blocks},
                                      {"avx512", avx512}};
  return run_case(argc, argv, cases);
}
#elif defined(__aarch64__)
#define ON_PAGE(number, code)                           \
  __asm__ volatile(".arch armv8.1-a; mov x9, %0; " code \
                   :                                    \
                   : "r"(page(number))                  \
                   : "memory", "cc", "x9", "x10", "x11", "v0", "v1", "v2", "v3")

static void every_kind(void) {
  map_pages(0, 16);
  ON_PAGE(0, "ldp x10, x11, [x9, 56]; stp x10, x11, [x9, 184]");  // each across two lines
  ON_PAGE(1, "1: ldxr x10, [x9]; stxr w11, x10, [x9]; cbnz w11, 1b");
  ON_PAGE(2, "ldadd x10, x11, [x9]");
  ON_PAGE(3, "mov x10, 1; cas x10, x11, [x9]");  // fails, and counts as a write all the same
  ON_PAGE(4,
          "add x9, x9, 32; ld4 {v0.16b-v3.16b}, [x9]; add x9, x9, 128; st4 {v0.16b-v3.16b}, [x9]");
  ON_PAGE(5, "orr x9, x9, 0x3c00000000000000; str x10, [x9]");  // a pointer with a tag
  // The C library clears with `dc zva`, where Valgrind says that the processor has it.
  void* (*volatile clear)(void*, int, size_t) = memset;
  clear(page(6), 0, PAGE);
  empty_caches();
}

// Each round runs four instructions. Valgrind, left to itself, would join the two tests.
static void short_circuit(void) {
  PAGEGRIND_REGION_BEGIN();
  ON_PAGE(0,
          "mov x10, 10000; 1: cmp x10, 0; b.ne 2f; cmp x11, 0; b.ne 2f; nop;"
          "2: subs x10, x10, 1; b.ne 1b");
  PAGEGRIND_REGION_END();
}

static void wide_blocks(void) {
  map_pages(0, 1);
  ON_PAGE(0, ".rept 100; ld4 {v0.16b-v3.16b}, [x9]; st4 {v0.16b-v3.16b}, [x9]; .endr");
}

int main(int argc, char** argv) {
  static const struct Case cases[] = {
      {"every-kind", every_kind}, {"short-circuit", short_circuit}, {"wide-blocks", wide_blocks}};
  return run_case(argc, argv, cases);
}
#else
int main(void) { return 1; }
#endif
