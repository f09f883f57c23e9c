// Writes a trace as .pgt frames. It needs no exceptions or I/O, because the Valgrind tool links it,
// with column_encoder.cpp and frame_compressor.cpp.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "sim/base/event.h"
#include "sim/trace/metadata.h"
#include "sim/trace/pgt/column_encoder.h"
#include "sim/trace/pgt/frame_compressor.h"

namespace pagegrind::pgt {

class FrameSink {
 public:
  virtual ~FrameSink() = default;
  virtual void write_frame(std::string_view frame) = 0;
};

struct Compression {
  int level = 1;                          // zstd's
  std::size_t frame_accesses = 1U << 18;  // a frame ends with the block that reaches this many
};

inline constexpr Compression kFastCompression{};
inline constexpr Compression kFileCompression{.level = 3};

class Encoder {
 public:
  // Hands the header's frame to the sink at once.
  Encoder(const TraceHeader& header, FrameSink& sink, Compression compression = kFastCompression);

  // One block, or several if it is too long for one. The events follow the accesses; the
  // instruction count and the time are those at its end.
  void write(std::span<const Access> accesses, std::span<const Event> events = {},
             std::uint64_t instructions = 0, std::uint64_t time_ns = 0);
  // Hands over all that was written. It costs nothing when there is none.
  void flush();
  // Flushes and hands over the trailer. Nothing is written on destruction.
  void finish(const TraceSummary& summary);

 private:
  void write_block(std::span<const Access> accesses, std::span<const Event> events,
                   std::uint64_t instructions, std::uint64_t time_ns);
  void write_record(TraceField field, std::span<const std::string_view> pieces);

  FrameSink& sink_;
  std::size_t frame_accesses_;
  FrameCompressor compressor_;
  ColumnEncoder columns_;
  std::string blocks_;  // of the open batch, encoded
  std::size_t batch_accesses_ = 0;
  Totals totals_;
};

}  // namespace pagegrind::pgt
