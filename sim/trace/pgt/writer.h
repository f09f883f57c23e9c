// Writes .pgt files.
#pragma once

#include <functional>

#include "sim/io/output_file.h"
#include "sim/trace/pgt/encoder.h"
#include "sim/trace/trace.h"

namespace pagegrind {

// The file stays the caller's, to publish or commit.
class PgtWriter final : public TraceWriter, private pgt::FrameSink {
 public:
  PgtWriter(OutputFile& file, const TraceHeader& header,
            pgt::Compression compression = pgt::kFileCompression)
      : PgtWriter([&file](std::string_view frame) { file.write(frame); }, header, compression) {}
  PgtWriter(std::function<void(std::string_view)> write_bytes, const TraceHeader& header,
            pgt::Compression compression)
      : write_bytes_(std::move(write_bytes)), encoder_(header, *this, compression) {}

  void write(const TraceBlock& block) override { encoder_.write(block); }
  // Ends the frame, so that all written so far can be read from the file.
  void flush() { encoder_.flush(); }
  void finish(const TraceSummary& summary) override { encoder_.finish(summary); }

 private:
  void write_frame(std::string_view frame) override { write_bytes_(frame); }

  std::function<void(std::string_view)> write_bytes_;
  pgt::Encoder encoder_;
};

// The file appears whole or not at all. "-" is standard output, which must not be a terminal.
void save_pgt(TraceReader& trace, const std::string& path);

}  // namespace pagegrind
