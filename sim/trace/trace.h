// A trace as a stream of blocks. Files, live programs, generators and mixes all read the same way.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "sim/base/access.h"
#include "sim/trace/metadata.h"

namespace pagegrind {

struct TraceBlock {
  std::vector<Access> accesses;  // at most kMaxBlockAccesses
  std::vector<Event> events;     // they follow the accesses
  // Where the block ends; both 0 if unknown.
  std::uint64_t instructions = 0;
  std::uint64_t time_ns = 0;

  bool operator==(const TraceBlock&) const = default;
};

// Throws Error on bad input.
class TraceReader {
 public:
  virtual ~TraceReader() = default;

  virtual const TraceHeader& header() const = 0;
  // Replaces the block's contents; false at the end, where the block means nothing.
  virtual bool read(TraceBlock& block) = 0;
  virtual TraceSummary summary() const = 0;
  // From 0 to 1, where the length is known.
  virtual std::optional<double> progress() const { return {}; }
};

class TraceWriter {
 public:
  virtual ~TraceWriter() = default;

  virtual void write(const TraceBlock& block) = 0;
  virtual void finish(const TraceSummary& summary) = 0;
};

// Copies every block and finishes the writer, showing progress under the label.
void copy_trace(TraceReader& reader, TraceWriter& writer, const std::string& label);

}  // namespace pagegrind
