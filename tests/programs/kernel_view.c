// Things that the kernel sees a program do. Each case begins by mapping the arena's first page.

#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/sendfile.h>
#include <sys/shm.h>
#include <sys/uio.h>
#include <sys/wait.h>

#include "tests/programs/arena.h"

static char buffer[4 * PAGE];

static int create(const char* name, off_t size) {
  const int file = open(name, O_CREAT | O_RDWR, 0600);
  CHECK(file >= 0 && (size == 0 || ftruncate(file, size) == 0));
  return file;
}

static void map_file(size_t first, size_t count, int protection, int flags, int file, off_t at) {
  CHECK(mmap(page(first), count * PAGE, protection, flags | MAP_FIXED, file, at) != MAP_FAILED);
}

static void touches(void) {
  map_pages(0, 5);
  load(page(0));
  load(page(0) + 2048);
  store(page(0));
  store(page(0) + 1024);
  store(page(1) + PAGE - 1);
  // Two instructions make two faults on a new page, and one that reads and writes makes one.
  volatile char* counter = page(2);
  *counter = (char)(*counter * 3);
#ifdef __x86_64__
  __asm__ volatile("incb %0" : "+m"(*page(3)));
#else
  store(page(3));
#endif
  CHECK(getcwd(page(4), PAGE) != NULL);
}

// The first page's one line stays in the caches while two thousand other pages go by.
static void hot_page(void) {
  map_pages(0, 2001);
  for (size_t i = 1; i <= 2000; ++i) {
    load(page(0));
    load(page(i));
  }
}

static void anonymous(void) {
  map_pages(0, 4);
  CHECK(mprotect(page(1), PAGE, PROT_READ) == 0);
  CHECK(madvise(page(2), PAGE, MADV_DONTNEED) == 0);
  CHECK(madvise(page(2), 2 * PAGE, MADV_SEQUENTIAL) == 0);
  CHECK(munmap(page(3), 1) == 0);
  CHECK(mremap(page(0), PAGE, 3 * PAGE, MREMAP_MAYMOVE | MREMAP_FIXED, page(8)) == page(8));
  map_file(20, 2, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_STACK, -1, 0);
  map_file(30, 1, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS | MAP_POPULATE, -1, 0);
  CHECK(mprotect(page(40), PAGE, PROT_READ) != 0);
}

static void mapped_file(void) {
  map_pages(0, 1);
  const int file = create("data", 9 * PAGE);
  map_file(1, 2, PROT_READ, MAP_PRIVATE, file, 3 * PAGE);
  map_file(10, 1, PROT_READ | PROT_WRITE, MAP_SHARED, file, PAGE);
  CHECK(close(file) == 0 && msync(page(10), PAGE, MS_SYNC) == 0);
  CHECK(mremap(page(10), PAGE, 3 * PAGE, MREMAP_MAYMOVE | MREMAP_FIXED, page(20)) == page(20));
}

static void shared_memory(void) {
  map_pages(0, 1);
  map_file(1, 2, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  const int segment = shmget(IPC_PRIVATE, 3 * PAGE, 0600);
  const void* attached = shmat(segment, page(16), 0);
  CHECK(shmctl(segment, IPC_RMID, NULL) == 0 && attached == page(16) && shmdt(attached) == 0);
}

static void transfers(void) {
  map_pages(0, 1);
  const int file = create("data", 0);
  const struct iovec parts[] = {{buffer, 10}, {buffer, 20}};
  CHECK(write(file, buffer, 5000) == 5000 && writev(file, parts, 2) == 30);
  CHECK(lseek(file, 100, SEEK_SET) == 100 && readv(file, parts, 2) == 30);
  CHECK(pread(file, buffer, 7, 4000) == 7 && pwritev(file, parts, 2, 8) == 30);
  // The copy shares the position, and the file ends before the buffer does.
  CHECK(read(dup(file), buffer, sizeof buffer) == 4900 && read(file, buffer, 1) == 0);
  CHECK(pwrite(open("data", O_WRONLY | O_APPEND), buffer, 3, 0) == 3);
  off_t from = 50;
  CHECK(sendfile(create("copy", 0), file, &from, 600) == 600);
  // These have no page cache.
  int ends[2];
  CHECK(pipe(ends) == 0 && write(ends[1], buffer, 1) == 1 && read(ends[0], buffer, 1) == 1);
  CHECK(read(open("/proc/self/cmdline", O_RDONLY), buffer, 1) == 1);
  CHECK(read(open("/proc/self/stat", O_RDONLY), buffer, 1) == 1);
  CHECK(read(open("/dev/zero", O_RDONLY), buffer, 1) == 1);
}

static void file_life(void) {
  map_pages(0, 1);
  const int file = create("data", 9000);
  CHECK(posix_fadvise(file, 4096, 100, POSIX_FADV_DONTNEED) == 0);
  CHECK(sync_file_range(file, 0, 4096, SYNC_FILE_RANGE_WRITE) == 0 && fdatasync(file) == 0);
  CHECK(close(file) == 0 && truncate("data", 10) == 0);
  CHECK(close(open("data", O_WRONLY | O_TRUNC)) == 0);
  CHECK(link("data", "twin") == 0 && unlink("data") == 0);
  CHECK(close(create("next", 0)) == 0 && rename("next", "twin") == 0);
  CHECK(unlink("twin") == 0 && close(create("last", 0)) == 0);
}

static void children(void) {
  map_pages(0, 2);
  const int file = create("data", 0);
  store(page(0));
  if (fork() == 0) {
    store(page(0));
    CHECK(write(file, buffer, 10) == 10);
    _exit(0);
  }
  wait(NULL);
  store(page(0));
  pid_t child = 0;
  char* words[] = {arguments[0], "reader", NULL};
  CHECK(posix_spawn(&child, words[0], NULL, NULL, words, environ) == 0 && wait(NULL) == child);
}

static void reader(void) { CHECK(read(open("data", O_RDONLY), buffer, 99) == 10); }

int main(int argc, char** argv) {
  const struct Case cases[] = {
      {"touches", touches},         {"hot-page", hot_page},           {"anonymous", anonymous},
      {"mapped-file", mapped_file}, {"shared-memory", shared_memory}, {"transfers", transfers},
      {"file-life", file_life},     {"children", children},           {"reader", reader}};
  return run_case(argc, argv, cases);
}
