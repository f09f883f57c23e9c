// Reads a trace as chunks of page references.
#pragma once

#include <span>
#include <string>

#include "sim/pager/pager.h"
#include "sim/result/workload.h"
#include "sim/trace/trace.h"

namespace pagegrind {

class Chunker {
 public:
  // `name` is for messages and results. The reader is asked for the detail that the model needs.
  // For a listener, the chunks also say where each reference came from.
  Chunker(std::string name, TraceReader& reader, const Settings& settings, bool for_listener);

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
  bool lacks_kernel_events_;

  TraceBlock block_;
  BlockView left_{.ended = true};  // of the block
  bool ended_ = false;
};

}  // namespace pagegrind
