// The base of a reader that passes another on, changing a part of what it yields.
#pragma once

#include <memory>
#include <utility>

#include "sim/trace/trace.h"

namespace pagegrind {

class RelayReader : public TraceReader {
 public:
  explicit RelayReader(std::unique_ptr<TraceReader> inner) : inner_(std::move(inner)) {}

  const TraceHeader& header() const override { return inner_->header(); }
  void ask_for(Detail detail) override { inner_->ask_for(detail); }
  bool read(TraceBlock& block) override { return inner_->read(block); }
  TraceSummary summary() const override { return inner_->summary(); }
  std::optional<double> progress() const override { return inner_->progress(); }

 protected:
  const TraceReader& inner() const { return *inner_; }

 private:
  std::unique_ptr<TraceReader> inner_;
};

}  // namespace pagegrind
