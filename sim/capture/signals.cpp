#include "sim/capture/signals.h"

#include <fcntl.h>
#include <unistd.h>

#include <array>

#include "sim/io/error.h"

namespace pagegrind {
namespace {

session::Control* relayed_control;
int relay_pipe;
volatile std::sig_atomic_t stop_was_asked;

bool is_for_program(int number) {
  return number == SIGINT || number == SIGQUIT || number == SIGTERM || number == SIGHUP ||
         number == SIGTSTP;
}

void on_signal(int number, siginfo_t* cause, void* /*context*/) {
  const int saved_errno = errno;
  if (number == SIGUSR1) relayed_control->region = session::Region::kOn;
  if (number == SIGUSR2) relayed_control->region = session::Region::kOff;
  // The terminal's keys reach the program without us.
  const bool is_key = number != SIGHUP && cause->si_code == SI_KERNEL;
  if (number == SIGTSTP) stop_was_asked = 1;
  const auto passed_on = static_cast<char>(is_for_program(number) && !is_key ? number : 0);
  [[maybe_unused]] const ssize_t written = ::write(relay_pipe, &passed_on, 1);
  errno = saved_errno;
}

}  // namespace

SignalRelay::SignalRelay(session::Control& control) {
  std::array<int, 2> ends{};
  if (::pipe2(ends.data(), O_CLOEXEC | O_NONBLOCK) != 0) throw os_error("a pipe", "create");
  reading_ = Descriptor(ends[0]);
  writing_ = Descriptor(ends[1]);
  relayed_control = &control;
  relay_pipe = writing_.get();

  struct sigaction handling {};
  handling.sa_sigaction = on_signal;
  handling.sa_flags = SA_SIGINFO | SA_RESTART;
  // Catching SIGPIPE and SIGXFSZ turns them into errors of the write.
  for (const int number :
       {SIGINT, SIGQUIT, SIGTERM, SIGHUP, SIGTSTP, SIGUSR1, SIGUSR2, SIGCHLD, SIGPIPE, SIGXFSZ}) {
    struct sigaction before {};
    ::sigaction(number, nullptr, &before);
    // What our caller ignores, as nohup does, the program must inherit as ignored.
    if (before.sa_handler == SIG_IGN && number != SIGCHLD) continue;
    ::sigaction(number, &handling, nullptr);
    replaced_.emplace_back(number, before);
  }
}

SignalRelay::~SignalRelay() {
  for (const auto& [number, before] : replaced_) {
    if (is_for_program(number) || number == SIGCHLD) {
      ::sigaction(number, &before, nullptr);
    } else {
      std::signal(number, SIG_IGN);  // the results are still to be written
    }
  }
}

bool SignalRelay::stop_with_program(int signal) {
  // Some programs answer Ctrl-Z with SIGSTOP. Any other SIGSTOP is a debugger's business.
  if (signal != SIGTSTP && (signal != SIGSTOP || stop_was_asked == 0)) return false;
  stop_was_asked = 0;
  struct sigaction stopping {};
  struct sigaction relaying {};
  stopping.sa_handler = SIG_DFL;
  ::sigaction(SIGTSTP, &stopping, &relaying);
  std::raise(SIGTSTP);
  ::sigaction(SIGTSTP, &relaying, nullptr);
  return true;
}

std::vector<int> SignalRelay::take() {
  std::vector<int> numbers;
  for (char number = 0; ::read(reading_.get(), &number, 1) == 1;) {
    if (number != 0) numbers.push_back(number);
  }
  return numbers;
}

}  // namespace pagegrind
