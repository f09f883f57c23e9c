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
#else
int main(void) { return 1; }
#endif
