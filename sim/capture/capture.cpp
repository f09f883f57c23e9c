#include "sim/capture/capture.h"

#include <sys/resource.h>

#include <algorithm>

#include "sim/capture/valgrind_log.h"
#include "sim/io/byte_source.h"
#include "sim/io/console.h"
#include "sim/io/error.h"

namespace pagegrind {
namespace {

using namespace std::chrono_literals;

// Each live process of the program takes one of our descriptors.
void raise_descriptor_limit() {
  rlimit limit{};
  ::getrlimit(RLIMIT_NOFILE, &limit);
  limit.rlim_cur = limit.rlim_max;
  ::setrlimit(RLIMIT_NOFILE, &limit);
}

// A stream outlasts its process for as long as its last blocks wait for a slow reader.
std::size_t count_live_processes(const StreamMerger& merger) {
  std::vector<pollfd> streams = merger.descriptors();
  ::poll(streams.data(), streams.size(), 0);
  const auto has_hung_up = [](const pollfd& stream) { return (stream.revents & POLLHUP) != 0; };
  return merger.running().size() - std::ranges::count_if(streams, has_hung_up);
}

}  // namespace

TraceHeader header_of(const CaptureRequest& request) {
  return {.format = "pgt",
          .filtered = request.geometry.has_value(),
          .geometry = request.geometry,
          .command = request.command,
          .origin = "pagegrind " PAGEGRIND_VERSION,
          .detail = request.sites ? Detail::kSites : Detail::kKernel};
}

Capture::Capture(const CaptureRequest& request)
    : max_references_(request.max_references),
      header_(header_of(request)),
      launch_(plan_launch(request, session_.folder())) {}

Capture::~Capture() {
  session_.control().closed = true;
  if (stage_ != Stage::kNotStarted && stage_ != Stage::kOver) signal_all(SIGTERM);
}

void Capture::start() {
  signals_.emplace(session_.control());
  child_.emplace(launch_);
  raise_descriptor_limit();
  merger_.emplace(session_, child_->pid(), std::min(detail_, header_.detail));
  stage_ = Stage::kRunning;
}

bool Capture::read(TraceBlock& block) {
  if (stage_ == Stage::kNotStarted) start();
  while (stage_ != Stage::kOver) {
    advance();
    if (merger_->next(block)) return true;
    const bool all_ended = merger_->running().empty() && merger_->awaited() == 0;
    const bool drained = stage_ >= Stage::kLingering && (all_ended || !merger_->has_started());
    const bool timed_out = stage_ == Stage::kClosing && Clock::now() > deadline_;
    if (drained || timed_out) {
      finish();
    } else {
      wait();
    }
  }
  return false;
}

const std::string& Capture::findings() const {
  if (!summary_.complete) throw Error("the program was killed, and its simulations with it");
  return findings_;
}

void Capture::enter(Stage stage, Clock::duration patience) {
  stage_ = stage;
  deadline_ = Clock::now() + patience;
}

void Capture::advance() {
  for (const int signal : signals_->take()) {
    if (signal == SIGTSTP) {
      signal_all(signal);
    } else {
      child_->signal(signal);
    }
  }
  if (signals_->stop_with_program(child_->take_stop())) signal_all(SIGCONT);
  const bool has_ended = child_->status().has_value();
  if (!stopped_ && max_references_ && session_.control().references >= *max_references_) {
    // A process that runs stops itself, but one that waits does not know yet.
    stopped_ = true;
    signal_all(SIGTERM);
    enter(Stage::kStopping, 2s);
  }
  if (stage_ < Stage::kLingering && has_ended) {
    enter(Stage::kLingering, 1s);
  } else if (stage_ == Stage::kStopping && Clock::now() > deadline_) {
    signal_all(SIGKILL);
  } else if (stage_ == Stage::kLingering && Clock::now() > deadline_) {
    left_running_ = count_live_processes(*merger_);
    session_.control().closed = true;
    enter(Stage::kClosing, 100ms);
  }
}

void Capture::signal_all(int signal) {
  for (const pid_t pid : merger_->running()) {
    if (pid > 0 && pid != child_->pid()) ::kill(pid, signal);
  }
  child_->signal(signal);
}

void Capture::wait() {
  std::vector<pollfd> descriptors = merger_->descriptors();
  descriptors.push_back({signals_->descriptor(), POLLIN});
  ::poll(descriptors.data(), descriptors.size(), stage_ == Stage::kRunning ? -1 : 20);
}

void Capture::finish() {
  stage_ = Stage::kOver;
  session_.control().closed = true;
  summary_ = merger_->finish();
  signals_.reset();
  show_valgrind_log(read_file(session_.folder() + session::kLogName));
  findings_ = read_file(session_.folder() + session::kFindingsName);
  // Long simulations may follow, and a signal that ends them should leave nothing behind.
  session_.remove_folder();

  const std::string& program = header_.command.front();
  const int status = *child_->status();
  const bool was_signalled = child_->ending_signal() != 0;
  if (!merger_->has_started()) {
    throw Error("{}: Valgrind ended with status {} before it started the program", program, status);
  }
  if (!summary_.complete && !was_signalled) {
    throw Error("{}: Valgrind failed with status {}, and the trace is cut short", program, status);
  }
  exit_status_ = stopped_ ? 0 : status;
  summary_.program = {.processes = 1 + session_.control().forked,
                      .exit_status = static_cast<std::uint64_t>(status),
                      .signal = static_cast<std::uint64_t>(child_->ending_signal())};
  if (!summary_.complete) {
    summary_.notes.emplace_back("incomplete: the program was killed, losing its last references");
  }
  if (!summary_.complete || !header_.filtered) summary_.filter.reset();
  if (left_running_ > 0) {
    summary_.notes.push_back(fmt::format(
        "the trace ends a second after the program; processes left running: {}", left_running_));
  }
  if (summary_.complete && summary_.instructions == 0) {
    summary_.notes.emplace_back("the region of interest never began, so the trace is empty");
  }
  for (const std::string& remark : summary_.notes) note(remark);
}

}  // namespace pagegrind
