// A trace as a stream of blocks. Files, live programs, generators and mixes all read the same way.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "sim/base/event.h"
#include "sim/base/touch.h"
#include "sim/trace/metadata.h"

namespace pagegrind {

struct TraceBlock {
  std::vector<Access> accesses;  // at most kMaxBlockAccesses
  std::vector<Event> events;     // in order; each says where it stands among the accesses
  // Where the block ends; both 0 if unknown.
  std::uint64_t instructions = 0;
  std::uint64_t time_ns = 0;

  // The same stretch of the run as the kernel sees it.
  std::vector<Touch> touches;
  // Empty, or one for each access and each touch. A write-back's is that of the store that dirtied
  // its line.
  std::vector<SiteId> access_sites;
  std::vector<SiteId> touch_sites;

  bool operator==(const TraceBlock&) const = default;
};

// Throws Error on bad input.
class TraceReader {
 public:
  virtual ~TraceReader() = default;

  virtual const TraceHeader& header() const = 0;
  // Call it before the first read(). A reader yields accesses and basic events, and of the rest
  // that its trace holds only what it was asked for. Requests add up.
  virtual void ask_for(Detail /*detail*/) {}
  // Replaces the block's contents; false at the end, where the block means nothing.
  virtual bool read(TraceBlock& block) = 0;
  virtual TraceSummary summary() const = 0;
  // From 0 to 1, where the length is known.
  virtual std::optional<double> progress() const { return {}; }

  // If it can, then once read() has returned false, reopen() gives a new reader of the same blocks,
  // which has been asked for no detail yet. RereadableTrace lends this to any reader.
  virtual bool can_reopen() const { return false; }
  virtual std::unique_ptr<TraceReader> reopen() const { return nullptr; }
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
