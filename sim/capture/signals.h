// Our signals, for as long as the program runs. Those that would end or stop us go to the program
// instead, so that its trace can end in order. SIGUSR1 begins the region of interest and SIGUSR2
// ends it.
#pragma once

#include <sys/types.h>

#include <csignal>
#include <utility>
#include <vector>

#include "sim/io/descriptor.h"
#include "vgtool/protocol.h"

namespace pagegrind {

// One may exist at a time.
class SignalRelay {
 public:
  explicit SignalRelay(session::Control& control);
  SignalRelay(const SignalRelay&) = delete;
  ~SignalRelay();

  // Becomes readable when a signal has come, SIGCHLD included.
  int descriptor() const { return reading_.get(); }
  // The signals since the last call that the program should get.
  std::vector<int> take();
  // If job control has stopped the program by this signal, stops us too, so that the shell sees it.
  // True once we have been continued.
  bool stop_with_program(int signal);

 private:
  Descriptor reading_, writing_;
  std::vector<std::pair<int, struct sigaction>> replaced_;
};

}  // namespace pagegrind
