// Parses the messages of proto/trace.proto. Each function throws if its message is malformed.
#pragma once

#include <span>
#include <string_view>

#include "sim/trace/pgt/format.h"
#include "sim/trace/trace.h"

namespace pagegrind::pgt {

struct Record {
  TraceField field;
  std::string_view message;
};

struct Header {
  TraceHeader trace;
  std::uint32_t set_bits;
};

struct Trailer {
  Totals totals;
  TraceSummary summary;
};

Record parse_record(std::string_view frame_content);
// Whether a frame's content starts as a header does. kSignatureReach bytes of it are enough.
bool has_signature(std::string_view frame_content);
inline constexpr std::size_t kSignatureReach = 16;

std::uint64_t parse_version(std::string_view header);
Header parse_header(std::string_view header);
std::uint64_t parse_batch_index(std::string_view batch);
// Finds the columns whose fields are numbered from `first`.
void find_columns(std::string_view batch, BatchField first, std::span<std::string_view> columns);
// Takes the next block off the front of a batch, and fills in all of it that is not in columns.
std::optional<BlockLayout> take_block(std::string_view& batch, TraceBlock& block);
Trailer parse_trailer(std::string_view trailer);

}  // namespace pagegrind::pgt
