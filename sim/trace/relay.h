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

// The base of a relay that passes on only the accesses and the basic events, and says so.
class AccessRelay : public RelayReader {
 public:
  explicit AccessRelay(std::unique_ptr<TraceReader> inner)
      : RelayReader(std::move(inner)), header_(RelayReader::header()) {
    header_.detail = Detail::kAccesses;
  }

  const TraceHeader& header() const override { return header_; }
  void ask_for(Detail /*detail*/) override {}

 private:
  TraceHeader header_;
};

}  // namespace pagegrind
