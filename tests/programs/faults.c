// Programs that resume after a fault. Each aborts unless it computes what it does natively.

#include <signal.h>

#include "tests/programs/arena.h"

enum { kRounds = 100 };

static volatile long stores;
static volatile long faults;
static int backing;

static void handle(int number, void (*handler)(int, siginfo_t*, void*)) {
  const struct sigaction action = {.sa_sigaction = handler, .sa_flags = SA_SIGINFO};
  CHECK(sigaction(number, &action, NULL) == 0);
}

static void open_page(int number, siginfo_t* cause, void* context) {
  (void)context;
  const size_t index = (size_t)((char*)cause->si_addr - page(0)) / PAGE;
  ++faults;
  CHECK(number == SIGSEGV ? mprotect(page(index), PAGE, PROT_READ | PROT_WRITE) == 0
                          : ftruncate(backing, (off_t)((index + 1) * PAGE)) == 0);
}

// Work before each store, in memory and in registers, must be done once.
__attribute__((noinline)) static unsigned long store_to_each_page(void) {
  unsigned long mixed = 1;
  stores = 0;
  for (size_t i = 0; i < kRounds; ++i) {
    ++stores;
    mixed = mixed * 31 + i;
    *(volatile unsigned long*)page(i) = mixed;
    mixed ^= mixed >> 7;
  }
  CHECK(stores == kRounds);
  return mixed;
}

// The loop has been translated before there is a handler.
static void barrier(void) {
  map_pages(0, kRounds);
  const unsigned long expected = store_to_each_page();
  handle(SIGSEGV, open_page);
  CHECK(mprotect(page(0), kRounds * PAGE, PROT_READ) == 0);
  CHECK(store_to_each_page() == expected && faults == kRounds);
}

static void growing_file(void) {
  backing = memfd_create("growing", 0);
  CHECK(mmap(page(0), kRounds * PAGE, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_FIXED, backing, 0) ==
        page(0));
  handle(SIGBUS, open_page);
  const unsigned long result = store_to_each_page();
  CHECK(faults == kRounds && store_to_each_page() == result);
}

// The values that these loads bring are never used.
static void probe(void) {
  map_pages(0, 2);
  handle(SIGSEGV, open_page);
  CHECK(mprotect(page(0), 2 * PAGE, PROT_NONE) == 0);
  (void)*(volatile char*)page(0);
  (void)*(volatile char*)page(1);
  CHECK(faults == 2);
}

#ifdef __x86_64__
static void mend_divisor(int number, siginfo_t* cause, void* context) {
  (void)number, (void)cause;
  ((ucontext_t*)context)->uc_mcontext.gregs[REG_RCX] = 2;
}

static void divide(void) {
  handle(SIGFPE, mend_divisor);
  long value = 83;
  long divisor = 0;
  __asm__ volatile("jmp 1f; 1: inc %0; cqo; idiv %1" : "+a"(value), "+c"(divisor) : : "rdx", "cc");
  CHECK(value == 42);
}

static void check_constant(int number, siginfo_t* cause, void* context) {
  CHECK(((ucontext_t*)context)->uc_mcontext.gregs[REG_RSI] == faults + 1);
  if (number == SIGFPE) {
    mend_divisor(number, cause, context);
  } else {
    open_page(number, cause, context);
  }
}

// Each constant is soon overwritten, and only the handler can see it.
static void constants(void) {
  map_pages(0, 2);
  handle(SIGSEGV, check_constant);
  handle(SIGFPE, check_constant);
  CHECK(mprotect(page(0), 2 * PAGE, PROT_NONE) == 0);
  long divisor = 0;
  __asm__ volatile(
      "jmp 1f; 1: mov $1, %%esi; mov (%1), %%rax; mov $2, %%esi; mov %%rax, 4096(%1);"
      "mov $3, %%esi; cqo; idiv %0; mov $4, %%esi"
      : "+c"(divisor)
      : "D"(page(0))
      : "rax", "rdx", "rsi", "cc", "memory");
  CHECK(faults == 2 && divisor == 2);
}
#else
// Both are written in x86-64's instructions.
static void divide(void) {}
static void constants(void) {}
#endif

int main(int argc, char** argv) {
  static const struct Case cases[] = {{"barrier", barrier},
                                      {"growing-file", growing_file},
                                      {"probe", probe},
                                      {"divide", divide},
                                      {"constants", constants}};
  return run_case(argc, argv, cases);
}
