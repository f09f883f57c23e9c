// Gets memory in every way, and prints the address and size of each block.
#include <dlfcn.h>
#include <malloc.h>
#include <stdio.h>
#include <valgrind/valgrind.h>

#include "tests/programs/sites/frames.h"

static void* use(void* block, size_t size) {
  printf("%zu %zu\n", (size_t)block, size);
  return memset(block, 1, size);
}

FRAME void allocate(void) {
  void* aligned = NULL;
  CHECK(posix_memalign(&aligned, 256, 10001) == 0);
  void* blocks[] = {
      use(aligned, 10001),
      use(malloc(10002), 10002),
      use(malloc(3 * MIB), 3 * MIB),
      use(calloc(7, 10003), 70021),
      use(aligned_alloc(4096, 12288), 12288),
      use(memalign(64, 10004), 10004),
      use(realloc(use(malloc(10005), 10005), 2 * MIB), 2 * MIB),
  };
  for (size_t i = 0; i < sizeof blocks / sizeof *blocks; ++i) free(blocks[i]);

  void* (*mallocx)(size_t, int) = NULL;
  void (*dallocx)(void*, int) = NULL;
  *(void**)&mallocx = dlsym(RTLD_DEFAULT, "mallocx");
  *(void**)&dallocx = dlsym(RTLD_DEFAULT, "dallocx");
  if (mallocx != NULL) dallocx(use(mallocx(10006, 0), 10006), 0);

  VALGRIND_MALLOCLIKE_BLOCK(page(8), 100, 0, 0);
  use(page(8), 100);
  empty_caches();
  VALGRIND_FREELIKE_BLOCK(page(8), 0);
}

static void blocks(void) {
  allocate();
  GO_ON();
}

// Blocks that never leave the caches.
static void churn(void) {
  for (int i = 0; i < 100000; ++i) {
    char* volatile block = malloc(40);
    free(block);
  }
}

// Takes a file and a function of it for each page. The files take turns at one address.
static void libraries(void) {
  for (size_t number = 0; arguments[2 * number + 2] != NULL; ++number) {
    void* library = dlopen(arguments[2 * number + 2], RTLD_NOW);
    CHECK(library != NULL);
    void (*function)(size_t) = NULL;
    *(void**)&function = dlsym(library, arguments[2 * number + 3]);
    function(number);
    dlclose(library);
    unlink(arguments[2 * number + 2]);
  }
  empty_caches();
}

int main(int argc, char** argv) {
  static const struct Case kCases[] = {
      {"blocks", blocks}, {"churn", churn}, {"libraries", libraries}};
  map_pages(0, 10);
  run_case(argc, argv, kCases);
  GO_ON();
  return 0;
}
