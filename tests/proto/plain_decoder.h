// A .pgt decoder that follows docs/pgt.md word for word, on the stock protobuf and zstd libraries.
// It shares no code with pagegrind's, and throws std::out_of_range where a column runs out.
#pragma once

#include <string_view>
#include <vector>

#include "sim/trace/trace.h"
#include "trace.pb.h"

namespace pagegrind::test {

// The content of all the frames, as one message.
v1::Trace parse_plainly(std::string_view file);
std::vector<TraceBlock> decode_plainly(const v1::Trace& trace);
// With the touches and the detail events.
std::vector<TraceBlock> decode_plainly_for_kernel(const v1::Trace& trace);

}  // namespace pagegrind::test
