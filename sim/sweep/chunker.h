// Reads a trace as chunks of page references.
#pragma once

#include <span>
#include <string>

#include "sim/io/console.h"
#include "sim/pager/pager.h"
#include "sim/result/workload.h"
#include "sim/trace/trace.h"

namespace pagegrind {

class Chunker {
 public:
  // `name` is for messages and results.
  Chunker(std::string name, TraceReader& reader, const Settings& settings, bool show_progress);

  // Replaces the chunk's contents; false at the end.
  bool read(Chunk& chunk);
  // Call it at the end. Throws if there were no references.
  Workload workload() const;

 private:
  // False at the end of the trace.
  bool add_next(Chunk& chunk);

  TraceReader& reader_;
  Pager pager_;
  Workload workload_;
  std::optional<Progress> progress_;

  TraceBlock block_;
  std::span<const Access> accesses_;  // what is left of the block
  std::span<const Event> events_;
  bool ended_ = false;
};

}  // namespace pagegrind
