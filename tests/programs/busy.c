// Programs that compute for long enough to be given the tool's helper thread.

#include <fcntl.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <stddef.h>
#include <stdio.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/wait.h>

#include "tests/programs/arena.h"

enum { kPages = 4096 };

// It keeps coming to new pages, so that the tool has to allocate as it goes.
static void compute(size_t steps) {
  static unsigned long random = 1;
  static size_t reach = PAGE;
  for (size_t step = 0; step < steps; ++step) {
    random = random * 6364136223846793005UL + 1442695040888963407UL;
    if (reach < kPages * PAGE) reach += 8;
    char* const byte = page(0) + (random >> 33) % reach;
    if (random >> 62 == 0) {
      store(byte);
    } else {
      load(byte);
    }
  }
}

// Between its turns it writes, reads and maps.
static void mixed(void) {
  const int file = open("data", O_CREAT | O_TRUNC | O_RDWR, 0600);
  map_pages(0, kPages);
  for (size_t turn = 0; turn < 60; ++turn) {
    compute(turn * 1500);
    CHECK(write(file, page(turn), 3 * PAGE) == 3 * PAGE);
    CHECK(pread(file, page(turn + 100), PAGE, (off_t)(turn * PAGE)) == PAGE);
    if (turn % 10 == 9) map_pages(turn, 50);
  }
}

static int threads_in(int status) {
  char text[4096] = {0};
  CHECK(pread(status, text, sizeof text - 1, 0) > 0);
  return (int)strtol(strstr(text, "Threads:") + strlen("Threads:"), NULL, 10);
}

// Prints how many threads it has across a plain read, and after any other call.
static void count_threads(void) {
  map_pages(0, kPages);
  const int status = open("/proc/self/status", O_RDONLY);
  compute(300000);
  const int across_read = threads_in(status);
  int most_after_call = 0;
  for (int turn = 0; turn < 20; ++turn) {
    compute(100000);
    getppid();
    const int threads = threads_in(status);
    if (threads > most_after_call) most_after_call = threads;
  }
  printf("%d %d\n", across_read, most_after_call);
}

static void forks(void) {
  map_pages(0, kPages);
  compute(300000);
  const pid_t child = fork();
  compute(300000);
  int status = 0;
  CHECK(child == 0 || (waitpid(child, &status, 0) == child && status == 0));
}

static void crashes(void) {
  map_pages(0, kPages);
  compute(300000);
  store(page(kPages));
}

static void forbids_threads(void) {
  struct sock_filter rules[] = {
      BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, nr)),
      BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_clone, 0, 1),
      BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_KILL_PROCESS),
      BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW)};
  const struct sock_fprog filter = {sizeof rules / sizeof *rules, rules};
  map_pages(0, kPages);
  CHECK(prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0);
  CHECK(prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &filter) == 0);
  compute(300000);
}

int main(int argc, char** argv) {
  static const struct Case cases[] = {{"mixed", mixed},
                                      {"count-threads", count_threads},
                                      {"forks", forks},
                                      {"crashes", crashes},
                                      {"forbids-threads", forbids_threads}};
  return run_case(argc, argv, cases);
}
