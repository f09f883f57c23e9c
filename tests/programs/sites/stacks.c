// Stores to the arena's pages from known call stacks.
#include <fcntl.h>
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <sys/wait.h>

#include "tests/programs/sites/frames.h"

FRAME void leaf(size_t number) { MARK(number); }

INLINED void inlined(size_t number) {
  MARK(number);  // the inlined store
}

FRAME void middle(void) {
  leaf(0);
  inlined(1);  // the inlined call
}

FRAME void jumper(void) { leaf(2); }

static void calls(void) {
  middle();
  jumper();
  MARK(3);
}

static volatile int depth;

FRAME void descend(void) {
  if (++depth < 100000) {
    descend();
  } else {
    leaf(0);
  }
  GO_ON();
}

static void recursion(void) {
  descend();
  leaf(1);
  GO_ON();
}

FRAME void reader(void) { load(page(0)); }

// The line is filled by one function, dirtied by a second, and changed again by a third.
static void dirtying(void) {
  reader();
  leaf(0);
  MARK(0);
}

static sigjmp_buf way_back;

FRAME void jump_back(void) {
  leaf(0);
  siglongjmp(way_back, 1);
}

static void jumps(void) {
  if (sigsetjmp(way_back, 1) == 0) jump_back();
  MARK(1);
  leaf(2);
  GO_ON();
}

static volatile size_t next_page;

static void handler(int signal) {
  leaf(next_page++);
  if (signal == SIGSEGV) siglongjmp(way_back, 1);
}

FRAME void interrupted(void) {
  raise(SIGUSR1);
  MARK(next_page++);
}

FRAME void crashing(void) { MARK(1000); }

static void take_signals(int flags) {
  const struct sigaction action = {.sa_handler = handler, .sa_flags = flags};
  CHECK(sigaction(SIGUSR1, &action, NULL) == 0 && sigaction(SIGSEGV, &action, NULL) == 0);
}

static void signals(void) {
  take_signals(0);
  interrupted();
  if (sigsetjmp(way_back, 1) == 0) crashing();
  MARK(next_page++);
}

// That stack lies above the frames that the signals interrupt.
static void other_stack(void) {
  char room[1 << 16];
  CHECK(sigaltstack(&(stack_t){.ss_sp = room, .ss_size = sizeof room}, NULL) == 0);
  take_signals(SA_ONSTACK);
  interrupted();
  if (sigsetjmp(way_back, 1) == 0) crashing();
  MARK(next_page++);
}

static pthread_barrier_t meeting;

FRAME void meet(size_t number) {
  pthread_barrier_wait(&meeting);
  leaf(number);
  pthread_barrier_wait(&meeting);
  GO_ON();
}

static void* worker(void* number) {
  meet((size_t)number);
  return NULL;
}

// The second worker takes the place of the first.
static void threads(void) {
  pthread_barrier_init(&meeting, NULL, 2);
  for (size_t number = 0; number < 4; number += 2) {
    pthread_t thread;
    // NOLINTNEXTLINE(performance-no-int-to-ptr)
    CHECK(pthread_create(&thread, NULL, worker, (void*)number) == 0);
    meet(number + 1);
    pthread_join(thread, NULL);
  }
}

FRAME void child(void) {
  leaf(4);
  empty_caches();
  execl(arguments[0], arguments[0], "calls", NULL);
}

static void processes(void) {
  leaf(5);
  if (fork() == 0) child();
  wait(NULL);
  MARK(6);
}

FRAME void read_into(size_t number) {
  CHECK(read(open("/dev/zero", O_RDONLY), page(number), 8) == 8);
}

static void system_calls(void) {
  read_into(0);
  GO_ON();
}

// Runs a copy of leaf(), and names it as a JIT compiler would.
static void generated(void) {
  char* code = page(9);
  CHECK(mprotect(code, PAGE, PROT_READ | PROT_WRITE | PROT_EXEC) == 0);
  memcpy(code, (const void*)(size_t)leaf, 64);  // NOLINT(performance-no-int-to-ptr)
  __builtin___clear_cache(code, code + 64);
  FILE* map = fopen(arguments[2], "w");
  fprintf(map, "%zx 40 compiled script\n", (size_t)code);
  fclose(map);
  ((void (*)(size_t))(size_t)code)(0);  // NOLINT(performance-no-int-to-ptr)
  GO_ON();
}

int main(int argc, char** argv) {
  static const struct Case kCases[] = {
      {"calls", calls},         {"recursion", recursion}, {"dirtying", dirtying},
      {"jumps", jumps},         {"signals", signals},     {"other-stack", other_stack},
      {"threads", threads},     {"processes", processes}, {"system-calls", system_calls},
      {"generated", generated},
  };
  map_pages(0, 10);
  run_case(argc, argv, kCases);
  empty_caches();
  return 0;
}
