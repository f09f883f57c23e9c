// Ways to use, free and move memory.

#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>

#include "tests/programs/arena.h"

enum { kPages = 16 * MIB / PAGE };

static void read_only(void) {
  map_pages(0, kPages);
  for (size_t i = 0; i < 16 * MIB; i += 8) load(page(0) + i);
}

static void increment(void) {
  map_pages(0, kPages);
  for (size_t i = 0; i < kPages; ++i) ++*(volatile char*)(page(i) + i % 64 * 64);
  empty_caches();
}

static void fill(void) {
  map_pages(0, kPages);
  memset(page(0), 1, 16 * MIB);
  empty_caches();
}

static void sparse_4_gib(void) {
  map_pages(0, 4096 * MIB / PAGE);
  for (size_t i = 0; i < 4096 * MIB / PAGE; ++i) load(page(i));
}

// Each of the next four frees the middle one of three dirty pages.
static void dirty_three(void) {
  map_pages(0, 3);
  for (size_t i = 0; i < 3; ++i) store(page(i));
}

static void unmap(void) {
  dirty_three();
  CHECK(munmap(page(1), PAGE) == 0);
  empty_caches();
}

static void overlay(void) {
  dirty_three();
  map_pages(1, 1);
  empty_caches();
}

static void dont_need(void) {
  dirty_three();
  CHECK(madvise(page(1), PAGE, MADV_DONTNEED) == 0);
  CHECK(madvise(page(0), PAGE, MADV_WILLNEED) == 0);
  empty_caches();
}

static void move(void) {
  dirty_three();
  CHECK(mremap(page(1), PAGE, 2 * PAGE, MREMAP_MAYMOVE | MREMAP_FIXED, page(8)) == page(8));
  load(page(8));
  empty_caches();
}

static void move_and_keep(void) {
  dirty_three();
  const int flags = MREMAP_MAYMOVE | MREMAP_DONTUNMAP;
  CHECK(mremap(page(1), PAGE, PAGE, flags | MREMAP_FIXED, page(8)) == page(8));
  CHECK(*(volatile char*)page(8) == 1);
  CHECK(*(volatile char*)page(1) == 0);
  const char* anywhere = mremap(page(8), PAGE, PAGE, flags, NULL);
  CHECK(anywhere != MAP_FAILED && anywhere != page(8) && *anywhere == 1);
  CHECK(mremap(page(0), PAGE, 2 * PAGE, flags, NULL) == MAP_FAILED);
}

// Dirties three pages of heap, prints where they start, and keeps the first and part of the second.
static void shrink_heap(void) {
  char* heap = sbrk(4 * PAGE);
  heap += -(uintptr_t)heap % PAGE;
  for (size_t i = 0; i < 3; ++i) store(heap + i * PAGE);
  CHECK(write(STDOUT_FILENO, &heap, sizeof heap) == sizeof heap);
  CHECK(brk(heap + PAGE + 100) == 0);
  empty_caches();
}

// The kernel's pages may be larger than ours.
static void unmap_one_byte(void) {
  const size_t count = 2 * (size_t)getpagesize() / PAGE;
  map_pages(0, count);
  for (size_t i = 0; i < count; ++i) load(page(i));
  CHECK(munmap(page(0), 1) == 0);
}

static void system_calls(void) {
  map_pages(0, 64);
  int ends[2];
  CHECK(pipe2(ends, O_NONBLOCK) == 0 && fcntl(ends[1], F_SETPIPE_SZ, PAGE) == PAGE);
  CHECK(write(ends[1], page(0), 32 * PAGE) == PAGE);  // the pipe takes one page
  CHECK(write(-1, page(40), PAGE) < 0);
  CHECK(read(ends[0], page(50), 100) == 100);
  CHECK(open(page(60), O_RDONLY) < 0);  // an empty name
  CHECK(open(page(70), O_RDONLY) < 0);  // no page at all
  empty_caches();
}

static int compare(const void* a, const void* b) { return strcmp(a, b); }

// Ordinary library code, with accesses of many sizes and alignments.
static void sort_words(void) {
  enum { kWords = 100, kWordSize = 37 };
  map_pages(0, 1);
  for (size_t i = 0; i < kWords; ++i) {
    CHECK(snprintf(page(0) + i * kWordSize, kWordSize, "%g", 1.0 / (double)(i * i % 97 + 1)) > 0);
  }
  qsort(page(0), kWords, kWordSize, compare);
  CHECK(munmap(page(0), PAGE) == 0);
}

int main(int argc, char** argv) {
  static const struct Case cases[] = {{"read", read_only},
                                      {"increment", increment},
                                      {"fill", fill},
                                      {"sparse", sparse_4_gib},
                                      {"unmap", unmap},
                                      {"unmap-one-byte", unmap_one_byte},
                                      {"overlay", overlay},
                                      {"dont-need", dont_need},
                                      {"move", move},
                                      {"move-and-keep", move_and_keep},
                                      {"shrink-heap", shrink_heap},
                                      {"system-calls", system_calls},
                                      {"sort-words", sort_words}};
  return run_case(argc, argv, cases);
}
