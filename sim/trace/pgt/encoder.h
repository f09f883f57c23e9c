// Writes a trace as .pgt frames. It needs no exceptions or I/O, because the Valgrind tool links it,
// with the other encoders here and frame_compressor.cpp.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "sim/trace/pgt/column_encoder.h"
#include "sim/trace/pgt/event_encoder.h"
#include "sim/trace/pgt/frame_compressor.h"
#include "sim/trace/pgt/site_encoder.h"
#include "sim/trace/pgt/touch_encoder.h"
#include "sim/trace/trace.h"

namespace pagegrind::pgt {

class FrameSink {
 public:
  virtual ~FrameSink() = default;
  virtual void write_frame(std::string_view frame) = 0;
};

struct Compression {
  int level = 1;                          // zstd's
  std::size_t frame_accesses = 1U << 18;  // a frame ends with the block that reaches this many
  bool searches = true;  // for the fill that each write-back and each touch belongs to
};

// For a stream that is decoded at once, where time matters and size does not.
inline constexpr Compression kLeastCompression{
    .level = -1000, .frame_accesses = 1U << 15, .searches = false};
inline constexpr Compression kFastCompression{};
inline constexpr Compression kFileCompression{.level = 3};

class Encoder {
 public:
  // Hands the header's frame to the sink at once.
  Encoder(const TraceHeader& header, FrameSink& sink, Compression compression = kFastCompression);

  // As one block, or as several if the format cannot hold it in one.
  void write(const TraceBlock& block);
  // Appends locations and sites to the trace's table. finish() does so with the summary's.
  void extend_table(const SiteTable& part);
  // Hands over all that was written. It costs nothing when there is none.
  void flush();
  // Flushes and hands over the trailer. Nothing is written on destruction.
  void finish(const TraceSummary& summary);

 private:
  // A place in a block, by how much of each list comes before it.
  struct Cut {
    std::size_t accesses = 0;
    std::size_t touches = 0;
    std::size_t events = 0;

    bool operator==(const Cut&) const = default;
  };

  static Cut next_cut(const TraceBlock& block, Cut from);
  void write_part(const TraceBlock& block, Cut from, Cut to);
  // Calls visit(field, bytes) for each column of the open batch.
  template <class Visit>
  void for_each_column(Visit visit);
  std::size_t batch_bytes();
  void write_record(TraceField field, std::span<const std::string_view> pieces);

  FrameSink& sink_;
  std::size_t frame_accesses_;
  bool searches_;
  FrameCompressor compressor_;
  ColumnEncoder columns_;
  EventEncoder events_;
  TouchEncoder touches_;
  SiteEncoder sites_;
  SiteTableEncoder table_;
  std::string blocks_;  // of the open batch, encoded
  std::size_t batch_accesses_ = 0;
  Totals totals_;
};

}  // namespace pagegrind::pgt
