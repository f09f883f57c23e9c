// Programs that do not end by themselves, or not well.

#include <signal.h>
#include <stdio.h>

#include "tests/programs/arena.h"

// Leaves its process id in the file "ready".
static void get_ready(void) {
  map_pages(0, 4096);
  load(page(0));
  FILE* file = fopen("ready.new", "w");
  CHECK(file != NULL && fprintf(file, "%d\n", getpid()) > 0 && fclose(file) == 0);
  usleep(1);  // the tool sends what it has before a wait
  CHECK(rename("ready.new", "ready") == 0);
}

static void wait_for_signal(void) {
  get_ready();
  sleep(100);
}

static void run_for_ever(void) {
  get_ready();
  alarm(100);
  for (size_t i = 1;; i = i * 6364136223846793005U + 1) store(page(0) + (i >> 40));
}

static void spin(void) {
  alarm(100);
  get_ready();
  for (;;) load(page(0));
}

// As an editor does, once it has restored the terminal.
static void stop_again(int number) {
  CHECK(signal(number, SIG_DFL) != SIG_ERR && raise(number) == 0);
}

static void stop_in_handler(void) {
  CHECK(signal(SIGTSTP, stop_again) != SIG_ERR);
  spin();
}

static void crash(void) {
  get_ready();
  store(page(5000));
}

// More stack than Valgrind gives by itself.
static void deep_stack(void) {
  char frame[20 * MIB];
  for (size_t i = sizeof frame; i > 0; i -= PAGE) store(frame + i - 1);
}

int main(int argc, char** argv) {
  static const struct Case cases[] = {{"wait", wait_for_signal},
                                      {"for-ever", run_for_ever},
                                      {"spin", spin},
                                      {"stop-in-handler", stop_in_handler},
                                      {"crash", crash},
                                      {"deep-stack", deep_stack}};
  return run_case(argc, argv, cases);
}
