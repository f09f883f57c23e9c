// Throws, catches and allocates from functions whose symbols are mangled.
#include <sys/mman.h>

#include <cstdio>

#include "tests/programs/sites/frames.h"

namespace shop {

struct Guard {
  FRAME ~Guard() { MARK(1); }
};

template <class Item>
struct Shelf {
  FRAME void operator<<(Item item) {
    MARK(0);
    throw item;
  }
};

FRAME void stock(int item) {
  const Guard guard;
  Shelf<int>() << item;
}

FRAME void order() {
  char* volatile block = new char[20001];
  std::printf("%zu 20001\n", reinterpret_cast<std::size_t>(block));
  delete[] block;
}

}  // namespace shop

int main(int argc, char** /*argv*/) {
  // NOLINTNEXTLINE(performance-no-int-to-ptr)
  const void* arena = mmap(reinterpret_cast<void*>(ARENA_ADDRESS), 4 * PAGE, PROT_READ | PROT_WRITE,
                           MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0);
  if (arena == MAP_FAILED) return 1;
  try {
    shop::stock(argc);
  } catch (int) {
    MARK(2);
  }
  shop::order();
  return 0;
}
