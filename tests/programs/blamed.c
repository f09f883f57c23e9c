// Three pieces of data of 1,024 pages each, whose faults and writes can be worked out for LRU in
// much less memory: every pass over a piece faults on each of its pages.
#include <stdlib.h>
#include <sys/mman.h>

enum { kPageBytes = 4096, kBytes = 1024 * kPageBytes, kLineBytes = 64 };

#define NAMED __attribute__((noinline)) static

static char counters[kBytes];

NAMED char* allocate_log(void) { return malloc(kBytes); }

NAMED char* map_table(void) {
  return mmap(NULL, kBytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
}

NAMED void fill(volatile char* data) {
  for (int i = 0; i < kBytes; i += kLineBytes) data[i] = 1;
}

NAMED void scan(const volatile char* data) {
  for (int i = 0; i < kBytes; i += kLineBytes) (void)data[i];
}

// A quarter of each page.
NAMED void poke(volatile char* data) {
  for (int i = 0; i < kBytes; i += i % kPageBytes == 960 ? 3136 : kLineBytes) data[i] = 2;
}

int main(void) {
  char* log = allocate_log();
  char* table = map_table();
  fill(log);
  fill(table);
  for (int pass = 0; pass < 4; ++pass) poke(counters);
  for (int pass = 0; pass < 3; ++pass) scan(table);
  free(log);
  return 0;
}
