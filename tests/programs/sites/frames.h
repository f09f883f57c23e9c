// Keeps the optimiser from changing the call stacks that a test expects.
#pragma once

#include "tests/programs/arena.h"

#define FRAME __attribute__((noinline))
#define INLINED static inline __attribute__((always_inline))
// What comes before this is no tail call.
#define GO_ON() __asm__ volatile("" ::: "memory")
// NOLINTNEXTLINE(performance-no-int-to-ptr)
#define MARK(number) (*(volatile char*)(ARENA_ADDRESS + (number)*PAGE) = 1)
