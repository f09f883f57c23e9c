// Reads a .pgt stream without doing any I/O: bytes in, blocks out. So one thread can follow many
// pipes. A corrupt stream throws an Error that gives the byte offset of its frame.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>

#include "sim/trace/pgt/column_decoder.h"
#include "sim/trace/pgt/event_decoder.h"
#include "sim/trace/pgt/frame_splitter.h"
#include "sim/trace/pgt/site_decoder.h"
#include "sim/trace/pgt/touch_decoder.h"
#include "sim/trace/trace.h"

namespace pagegrind::pgt {

class Decoder {
 public:
  // The name is for messages.
  explicit Decoder(std::string name) : name_(std::move(name)) {}

  // The bytes are kept, still compressed, until next() needs them.
  void feed(std::string_view bytes) { frames_.feed(bytes); }

  // As TraceReader::ask_for().
  void ask_for(Detail detail) { detail_ = std::max(detail_, detail); }

  // Null until the first frame has been fed.
  const TraceHeader* header();
  // Replaces the block's contents; false if more must be fed first, or after the trailer.
  bool next(TraceBlock& block);
  // As far as the table has been read, and unchecked.
  const SiteTable& sites() const { return table_.table(); }
  // Whether next() has met the trailer.
  bool ended() const { return summary_.has_value(); }
  // For when the input is over and next() has returned false. An incomplete trace is an Error
  // unless it is allowed.
  TraceSummary finish(bool allow_incomplete);

 private:
  bool next_block(TraceBlock& block);
  bool next_record();
  void begin_batch(std::string_view batch);
  template <class Step>
  auto naming_the_place(Step step);

  std::string name_;
  FrameSplitter frames_;
  Detail detail_ = Detail::kAccesses;
  ColumnDecoder columns_;
  EventDecoder events_;
  TouchDecoder touches_;
  SiteDecoder sites_;
  SiteTableDecoder table_;
  std::uint64_t frame_offset_ = 0;
  std::optional<TraceHeader> header_;
  std::string_view batch_;  // what is left of it
  std::uint64_t batch_accesses_ = 0;
  Totals totals_;
  std::uint64_t instructions_ = 0;
  std::optional<TraceSummary> summary_;
};

}  // namespace pagegrind::pgt
