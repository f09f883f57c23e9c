// Small cases of memory pressure, each on 6 MiB. bench/real_kernel/stored has what a real Linux
// counted for them, so after a change here run `bench/linux measure small`.
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum { kPage = 4096, kPages = 1536, kBytes = kPages * kPage, kHotPages = kPages / 4 };

static char buffer[16 * kPage];

static void require(int condition) {
  if (!condition) exit(1);
}

static volatile char* map(int protection, int flags, int file) {
  void* start = mmap(NULL, kBytes, protection, flags, file, 0);
  require(start != MAP_FAILED);
  return start;
}

static int open_data(void) {
  const int file = open("data", O_RDONLY);
  require(file >= 0);
  return file;
}

// Never a zero, since Linux does not write a page of zeros to swap.
static void store(volatile char* pages, long first, long end) {
  for (long page = first; page < end; ++page) pages[page * kPage] = 'x';
}

static void load(const volatile char* pages, long first, long end) {
  for (long page = first; page < end; ++page) require(pages[page * kPage] == 'x');
}

static volatile char* filled_memory(void) {
  volatile char* pages = map(PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1);
  store(pages, 0, kPages);
  return pages;
}

// Three in four of the pages that it picks are hot.
static long skewed_page(void) {
  static unsigned long state = 1;
  state = state * 6364136223846793005UL + 1442695040888963407UL;
  return (long)(state >> 33) % (state >> 62 ? kHotPages : kPages);
}

static void loop(void) {
  volatile char* pages = filled_memory();
  for (int pass = 0; pass < 2; ++pass) store(pages, 0, kPages);
}

static void hot_cold(void) {
  volatile char* pages = filled_memory();
  for (int turn = 0; turn < 8000; ++turn) {
    const long page = skewed_page();
    store(pages, page, page + 1);
  }
}

static void read_twice(void) {
  const int file = open_data();
  for (long offset = 0; offset < 2L * kBytes; offset += sizeof buffer) {
    require(pread(file, buffer, sizeof buffer, offset % kBytes) == sizeof buffer);
  }
}

static void mapped_file(void) {
  const volatile char* pages = map(PROT_READ, MAP_SHARED, open_data());
  for (int pass = 0; pass < 3; ++pass) load(pages, 0, kPages);
}

static void copy_on_write(void) {
  volatile char* pages = filled_memory();
  if (fork() == 0) {
    store(pages, 0, kPages / 2);
    load(pages, kPages / 2, kPages);
    _exit(0);
  }
  int status = 0;
  require(wait(&status) > 0 && status == 0);
  load(pages, 0, kPages);
}

static void write_file(void) {
  const int file = open("../scratch/written", O_RDWR | O_CREAT | O_TRUNC, 0600);
  for (size_t at = 0; at < sizeof buffer; at += kPage) buffer[at] = 'x';
  for (long offset = 0; offset < kBytes; offset += sizeof buffer) {
    require(write(file, buffer, sizeof buffer) == sizeof buffer);
  }
  require(fsync(file) == 0);
  for (long offset = 0; offset < kBytes; offset += sizeof buffer) {
    require(pread(file, buffer, sizeof buffer, offset) == sizeof buffer);
  }
}

int main(int count, char** words) {
  static const struct {
    const char* name;
    void (*run)(void);
  } kCases[] = {{"loop", loop},
                {"hot-cold", hot_cold},
                {"read-twice", read_twice},
                {"mapped-file", mapped_file},
                {"copy-on-write", copy_on_write},
                {"write-file", write_file}};
  for (size_t i = 0; count == 2 && i < sizeof kCases / sizeof *kCases; ++i) {
    if (strcmp(words[1], kCases[i].name) == 0) {
      kCases[i].run();
      return 0;
    }
  }
  return 2;
}
