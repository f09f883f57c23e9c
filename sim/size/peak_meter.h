// Passes a trace on, and finds on the way the peak that `size` would report. A sweep on the papers'
// machine cannot tell it, because that machine has no page cache and no shared pages.
#pragma once

#include <memory>

#include "sim/engine/simulation.h"
#include "sim/pager/pager.h"
#include "sim/trace/trace.h"

namespace pagegrind {

class PeakMeter final : public TraceReader {
 public:
  // Nothing of the source must have been read yet.
  explicit PeakMeter(TraceReader& source);

  const TraceHeader& header() const override { return source_.header(); }
  void ask_for(Detail detail) override;
  bool read(TraceBlock& block) override;
  TraceSummary summary() const override { return source_.summary(); }
  std::optional<double> progress() const override { return source_.progress(); }
  bool can_reopen() const override { return source_.can_reopen(); }
  std::unique_ptr<TraceReader> reopen() const override { return source_.reopen(); }

  // Once the trace has ended.
  Bytes peak() const { return settings_.page_size * unlimited_->counters().peak.count; }

 private:
  void feed_chunk();

  TraceReader& source_;
  Detail asked_ = Detail::kAccesses;
  Settings settings_;
  Pager pager_;
  Chunk chunk_;
  std::unique_ptr<Simulation> unlimited_;
};

}  // namespace pagegrind
