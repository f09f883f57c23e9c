// A process that we start. It shares our standard streams and our process group.
#pragma once

#include <sys/types.h>

#include <optional>
#include <string>

#include "sim/capture/valgrind.h"

namespace pagegrind {

class Child {
 public:
  // With a descriptor, the child's output goes there.
  explicit Child(const Launch& launch, int output = -1);
  Child(const Child&) = delete;
  // Ends the child if it still runs: politely first.
  ~Child();

  pid_t pid() const { return pid_; }
  // Its status as a shell reports it, once it has ended. This never waits.
  std::optional<int> status();
  // The signal that ended it, or 0.
  int ending_signal() const { return ending_signal_; }
  // The signal that has stopped it since the last call, or 0.
  int take_stop();
  void signal(int number);

 private:
  pid_t pid_;
  std::optional<int> status_;
  int ending_signal_ = 0;
};

std::string output_of(const Launch& launch);

}  // namespace pagegrind
