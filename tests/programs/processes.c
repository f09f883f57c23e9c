// Threads, children and execs. Each loads from numbered pages in an order that is certain.

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <pthread.h>
#include <signal.h>
#include <sys/sendfile.h>
#include <sys/wait.h>

#include "tests/programs/arena.h"

static void visit(size_t number) {
  map_pages(number, 1);
  load(page(number));
}

static void* in_thread(void* unused) {
  load(page(0));  // a hit
  visit(1);
  return unused;
}

static void threads(void) {
  visit(0);
  pthread_t thread;
  CHECK(pthread_create(&thread, NULL, in_thread, NULL) == 0 && pthread_join(thread, NULL) == 0);
  load(page(1));  // a hit
  visit(2);
}

static void take_turns(size_t first, int from, int to) {
  for (size_t number = first; number < 7; number += 2) {
    char token = 0;
    CHECK(read(from, &token, 1) == 1);
    visit(number);
    CHECK(write(to, &token, 1) == 1);
  }
}

static void ping_pong(void) {
  int down[2];
  int up[2];
  CHECK(pipe(down) == 0 && pipe(up) == 0);
  visit(0);
  if (fork() == 0) {
    take_turns(1, down[0], up[1]);
    char last = 0;
    CHECK(read(down[0], &last, 1) == 1);
    return;
  }
  CHECK(write(down[1], "", 1) == 1);
  take_turns(2, up[0], down[1]);
  CHECK(wait(NULL) > 0);
  visit(7);
}

static void replaced(void) { visit(9); }

static void exec(void) {
  visit(0);
  execl(arguments[0], arguments[0], "replaced", NULL);
}

static void exec_descriptor(void) {
  visit(0);
  char* words[] = {arguments[0], "replaced", NULL};
  fexecve(open(arguments[0], O_RDONLY), words, environ);
}

// A bare name is a file of the current folder, not a program on PATH.
static void exec_at(void) {
  visit(0);
  char* words[] = {arguments[0], "replaced", NULL};
  CHECK(symlink(arguments[0], "true") == 0);
  CHECK(execveat(AT_FDCWD, "true", words, environ, AT_SYMLINK_NOFOLLOW) < 0 && errno == ELOOP);
  CHECK(execveat(99, "true", words, environ, 0) < 0 && errno == EBADF);
  CHECK(execveat(AT_FDCWD, "", words, environ, 0) < 0 && errno == ENOENT);
  execveat(AT_FDCWD, "true", words, environ, 0);
}

static void exec_in_folder(void) {
  visit(0);
  char* words[] = {arguments[0], "replaced", NULL};
  execveat(open(dirname(strdupa(arguments[0])), O_PATH | O_CLOEXEC), "processes", words, environ,
           0);
}

static void exec_self(void) {
  visit(0);
  execl("/proc/self/exe", "any name", "replaced", NULL);
}

// The copy has no name, and yet starts itself once more.
static void exec_memory_file(void) {
  const int copy = memfd_create("copy", MFD_CLOEXEC);
  CHECK(sendfile(copy, open(arguments[0], O_RDONLY), NULL, 64 * MIB) > 0);
  char* words[] = {arguments[0], "exec-self", NULL};
  fexecve(copy, words, environ);
}

static void failed_exec(void) {
  visit(0);
  CHECK(execl("/nowhere", "nowhere", NULL) < 0 && errno == ENOENT);
  CHECK(execl("/etc/passwd", "passwd", NULL) < 0 && errno == EACCES);
  load(page(0));  // a hit
  visit(1);
}

static void close_everything(void) {
  visit(0);
  for (int descriptor = 0; descriptor < sysconf(_SC_OPEN_MAX) + 100; ++descriptor)
    close(descriptor);
  close_range(0, ~0U, 0);
  visit(1);
  if (fork() == 0) execl(arguments[0], arguments[0], "replaced", NULL);
  wait(NULL);
}

// The daemon waits for the file "go", and then runs a program that makes the file "done".
static void leave_daemon(void) {
  if (fork() != 0) return;
  CHECK(daemon(1, 0) == 0);
  visit(1);
  for (int waits = 0; waits < 6000 && access("go", F_OK) != 0; ++waits) usleep(10000);
  execlp("touch", "touch", "done", NULL);
}

static void kill_child(void) {
  int up[2];
  CHECK(pipe(up) == 0);
  const pid_t child = fork();
  if (child == 0) {
    visit(1);
    CHECK(write(up[1], "", 1) == 1);
    pause();
  }
  char token = 0;
  CHECK(read(up[0], &token, 1) == 1 && kill(child, SIGKILL) == 0 && wait(NULL) == child);
  visit(2);
}

int main(int argc, char** argv) {
  static const struct Case cases[] = {{"threads", threads},
                                      {"ping-pong", ping_pong},
                                      {"replaced", replaced},
                                      {"exec", exec},
                                      {"exec-descriptor", exec_descriptor},
                                      {"exec-at", exec_at},
                                      {"exec-in-folder", exec_in_folder},
                                      {"exec-self", exec_self},
                                      {"exec-memory-file", exec_memory_file},
                                      {"failed-exec", failed_exec},
                                      {"close-everything", close_everything},
                                      {"daemon", leave_daemon},
                                      {"kill-child", kill_child}};
  return run_case(argc, argv, cases);
}
