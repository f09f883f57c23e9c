// A program running under the Valgrind tool, read as a trace.
#pragma once

#include <algorithm>
#include <chrono>
#include <optional>

#include "sim/capture/child.h"
#include "sim/capture/merger.h"
#include "sim/capture/request.h"
#include "sim/capture/session.h"
#include "sim/capture/signals.h"
#include "sim/trace/trace.h"

namespace pagegrind {

TraceHeader header_of(const CaptureRequest& request);

class Capture final : public TraceReader {
 public:
  // Checks all that it can. The program starts with the first read(), and the last one shows the
  // summary's notes.
  explicit Capture(const CaptureRequest& request);
  // Ends a program that still runs.
  ~Capture() override;

  const TraceHeader& header() const override { return header_; }
  void ask_for(Detail detail) override { detail_ = std::max(detail_, detail); }
  bool read(TraceBlock& block) override;
  TraceSummary summary() const override { return summary_; }

  // What we should exit with, once the trace has ended.
  int exit_status() const { return exit_status_; }
  // Of simulations inside the tool, once the trace has ended. See vgtool/findings.h.
  const std::string& findings() const;

 private:
  using Clock = std::chrono::steady_clock;
  enum class Stage : std::uint8_t {
    kNotStarted,
    kRunning,
    kStopping,   // it was asked to end, at --max-references
    kLingering,  // the first process has ended, and the others get a moment
    kClosing,    // they were told to end their streams
    kOver,
  };

  void start();
  void enter(Stage stage, Clock::duration patience);
  void advance();
  void signal_all(int signal);
  void wait();
  void finish();

  std::optional<std::uint64_t> max_references_;
  TraceHeader header_;
  Detail detail_ = Detail::kAccesses;
  Session session_;
  Launch launch_;
  std::optional<SignalRelay> signals_;
  std::optional<Child> child_;
  std::optional<StreamMerger> merger_;
  Stage stage_ = Stage::kNotStarted;
  Clock::time_point deadline_;
  bool stopped_ = false;
  std::size_t left_running_ = 0;
  TraceSummary summary_;
  std::string findings_;
  int exit_status_ = session::kExitCaptureFailed;
};

}  // namespace pagegrind
