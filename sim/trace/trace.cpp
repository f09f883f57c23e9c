#include "sim/trace/trace.h"

#include "sim/io/console.h"

namespace pagegrind {

void copy_trace(TraceReader& reader, TraceWriter& writer, const std::string& label) {
  reader.ask_for(reader.header().detail);
  Progress progress(label);
  std::uint64_t copied = 0;
  for (TraceBlock block; reader.read(block);) {
    writer.write(block);
    copied += block.accesses.size();
    progress.update(copied, "accesses", reader.progress());
  }
  writer.finish(reader.summary());
}

}  // namespace pagegrind
