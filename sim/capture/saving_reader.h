// Passes a live trace on, and saves it as it goes. The file takes its name with the first block, so
// that a kill leaves its whole frames, while a failed launch leaves an older file alone.
#pragma once

#include <algorithm>
#include <chrono>

#include "sim/capture/output_claim.h"
#include "sim/io/output_file.h"
#include "sim/trace/pgt/writer.h"
#include "sim/trace/trace.h"

namespace pagegrind {

class SavingReader final : public TraceReader {
 public:
  SavingReader(TraceReader& trace, const std::string& path);

  const TraceHeader& header() const override { return trace_.header(); }
  void ask_for(Detail detail) override { detail_ = std::max(detail_, detail); }
  bool read(TraceBlock& block) override;
  TraceSummary summary() const override { return trace_.summary(); }

  bool can_reopen() const override { return static_cast<bool>(saved_); }
  std::unique_ptr<TraceReader> reopen() const override;

  // For when whoever was reading has failed: lets a program that has started run to its end.
  // Returns whether the whole trace is then saved.
  bool save_the_rest();

 private:
  enum class Stage : std::uint8_t { kNotStarted, kSaving, kFailed, kSaved };

  bool save_next(TraceBlock& block);

  TraceReader& trace_;
  Detail detail_ = Detail::kAccesses;  // that is passed on; all is saved
  OutputFile file_;
  OutputClaim claim_;
  Descriptor saved_;  // to read it by, whatever becomes of its name
  Stage stage_ = Stage::kNotStarted;
  PgtWriter writer_;
  std::chrono::steady_clock::time_point next_flush_;
};

}  // namespace pagegrind
