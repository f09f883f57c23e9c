// Makes any trace one that can be read again. One that can reopen itself, as a .pgt in a regular
// file can, is only passed on. Any other is copied to a scratch .pgt as it is read, with all the
// detail that was asked for.
#pragma once

#include <memory>

#include "sim/trace/trace.h"

namespace pagegrind {

class RereadableTrace final : public TraceReader {
 public:
  // Nothing of the source must have been read yet.
  explicit RereadableTrace(TraceReader& source);
  ~RereadableTrace() override;

  const TraceHeader& header() const override { return source_.header(); }
  void ask_for(Detail detail) override;
  bool read(TraceBlock& block) override;
  TraceSummary summary() const override { return source_.summary(); }
  std::optional<double> progress() const override { return source_.progress(); }

  bool can_reopen() const override { return true; }
  std::unique_ptr<TraceReader> reopen() const override;

 private:
  struct Copy;

  TraceReader& source_;
  Detail asked_ = Detail::kAccesses;
  std::unique_ptr<Copy> copy_;
};

}  // namespace pagegrind
