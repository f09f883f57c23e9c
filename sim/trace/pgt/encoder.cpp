#include "sim/trace/pgt/encoder.h"

#include <algorithm>
#include <bit>
#include <vector>

#include "sim/trace/pgt/wire_writer.h"

namespace pagegrind::pgt {
namespace {

using protozero::pbf_builder;

// A batch ends here, which leaves room in its frame for the longest block.
constexpr std::size_t kFullBatchBytes = kMaxFrameContent / 2;

template <class Field>
void add_number(pbf_builder<Field>& message, Field field, std::uint64_t value) {
  if (value != 0) message.add_uint64(field, value);
}

// A list that would not fit in a frame ends in "...".
template <class Field>
void add_texts(pbf_builder<Field>& message, Field field, std::span<const std::string> texts) {
  std::size_t count = 0;
  std::size_t bytes = 0;
  for (const std::string& text : texts) {
    bytes += text.size();
    if (++count == kMaxTexts || bytes > kFullBatchBytes) return message.add_bytes(field, "...");
    message.add_bytes(field, text);
  }
}

void add_cache(pbf_builder<HeaderField>& header, HeaderField field,
               const std::optional<CacheShape>& shape) {
  if (!shape) return;
  pbf_builder<CacheField> cache(header, field);
  cache.add_uint64(CacheField::kSize, shape->size.count);
  cache.add_uint64(CacheField::kWays, shape->ways);
  cache.add_uint64(CacheField::kLine, shape->line.count);
}

// The history's sets are those of the cache that made the write-backs.
std::uint32_t set_bits_for(const TraceHeader& header) {
  const CacheShape cache = header.geometry.value_or(CacheGeometry{}).ll;
  const std::uint64_t lines_in_way = cache.size.count / cache.ways / kLineBytes;
  return std::min<std::uint32_t>(std::countr_zero(lines_in_way), kMaxSetBits);
}

std::string header_message(const TraceHeader& header) {
  std::string bytes;
  pbf_builder<HeaderField> message(bytes);
  message.add_string(HeaderField::kSignature, kSignatureText.data(), kSignatureText.size());
  message.add_uint32(HeaderField::kVersion, kFormatVersion);
  add_number(message, HeaderField::kFiltered, header.filtered);
  add_number(message, HeaderField::kPageNumbers, header.page_numbers);
  if (header.geometry) {
    add_cache(message, HeaderField::kI1, header.geometry->i1);
    add_cache(message, HeaderField::kD1, header.geometry->d1);
    add_cache(message, HeaderField::kLl, header.geometry->ll);
  }
  add_texts(message, HeaderField::kCommand, header.command);
  message.add_bytes(HeaderField::kOrigin, header.origin);
  add_number(message, HeaderField::kSetBits, set_bits_for(header));
  return bytes;
}

void add_event(pbf_builder<BlockField>& block, const Event& event) {
  pbf_builder<EventField> message(block, BlockField::kEvent);
  message.add_uint32(EventField::kKind, index_of(event.kind));  // protozero drops an empty message
  add_number(message, EventField::kSpace, index_of(event.space));
  add_number(message, EventField::kAddress, event.address);
  add_number(message, EventField::kLength, event.length.count);
  add_number(message, EventField::kDestination, event.destination);
}

std::string trailer_message(const Totals& totals, const TraceSummary& summary) {
  std::string bytes;
  pbf_builder<TrailerField> message(bytes);
  add_number(message, TrailerField::kAccesses, totals.accesses);
  add_number(message, TrailerField::kWrites, totals.writes);
  add_number(message, TrailerField::kEvents, totals.events);
  add_number(message, TrailerField::kBatches, totals.batches);
  add_number(message, TrailerField::kIncomplete, !summary.complete);
  add_number(message, TrailerField::kInstructions, summary.instructions);
  add_number(message, TrailerField::kSkippedLines, summary.skipped_lines);
  if (summary.filter) {
    pbf_builder<FilterField> filter(message, TrailerField::kFilter);
    filter.add_uint64(FilterField::kStores, summary.filter->stores);
    filter.add_uint64(FilterField::kFills, summary.filter->fills);
    filter.add_uint64(FilterField::kWritebacks, summary.filter->writebacks);
    filter.add_uint64(FilterField::kStillDirtyLines, summary.filter->still_dirty_lines);
  }
  add_texts(message, TrailerField::kNote, summary.notes);
  if (summary.program) {
    pbf_builder<ProgramField> program(message, TrailerField::kProgram);
    program.add_uint64(ProgramField::kProcesses, summary.program->processes);
    add_number(program, ProgramField::kExitStatus, summary.program->exit_status);
    add_number(program, ProgramField::kSignal, summary.program->signal);
  }
  return bytes;
}

// What stands before a field's bytes, so that they need not be copied behind it.
std::string field_prefix(std::uint32_t field, std::size_t length) {
  std::string prefix;
  protozero::add_varint_to_buffer(
      &prefix, field << 3 | index_of(protozero::pbf_wire_type::length_delimited));
  protozero::add_varint_to_buffer(&prefix, length);
  return prefix;
}

}  // namespace

Encoder::Encoder(const TraceHeader& header, FrameSink& sink, Compression compression)
    : sink_(sink),
      frame_accesses_(std::min(compression.frame_accesses, kMaxBatchAccesses - kMaxBlockAccesses)),
      compressor_(compression.level),
      columns_(set_bits_for(header)) {
  write_record(TraceField::kHeader, {{header_message(header)}});
}

void Encoder::write(std::span<const Access> accesses, std::span<const Event> events,
                    std::uint64_t instructions, std::uint64_t time_ns) {
  do {
    const auto some_accesses = accesses.first(std::min(accesses.size(), kMaxBlockAccesses));
    accesses = accesses.subspan(some_accesses.size());
    const auto some_events =
        events.first(accesses.empty() ? std::min(events.size(), kMaxBlockEvents) : 0);
    events = events.subspan(some_events.size());
    write_block(some_accesses, some_events, instructions, time_ns);
  } while (!accesses.empty() || !events.empty());
}

void Encoder::write_block(std::span<const Access> accesses, std::span<const Event> events,
                          std::uint64_t instructions, std::uint64_t time_ns) {
  const BlockLayout layout = columns_.encode(accesses);
  {
    pbf_builder<BatchField> batch(blocks_);
    pbf_builder<BlockField> block(batch, BatchField::kBlock);
    block.add_uint64(BlockField::kSteps, layout.steps);
    add_number(block, BlockField::kSize, layout.size);
    add_number(block, BlockField::kHasOffsets, layout.has_offsets);
    add_number(block, BlockField::kInstructions, instructions);
    add_number(block, BlockField::kTimeNs, time_ns);
    for (const Event& event : events) add_event(block, event);
  }
  totals_.accesses += accesses.size();
  totals_.events += events.size();
  batch_accesses_ += accesses.size();

  std::size_t batch_bytes = blocks_.size();
  for (const auto& column : columns_.columns()) batch_bytes += column.size();
  if (batch_accesses_ >= frame_accesses_ || batch_bytes >= kFullBatchBytes) flush();
}

void Encoder::flush() {
  if (blocks_.empty()) return;
  pbf_builder<BatchField>(blocks_).add_uint64(BatchField::kIndex, totals_.batches++);
  std::vector<std::string_view> pieces{blocks_};
  std::array<std::string, kColumnCount> prefixes;
  for (std::uint32_t column = 0; column < kColumnCount; ++column) {
    const std::string_view bytes = columns_.columns()[column];
    if (bytes.empty()) continue;
    prefixes[column] = field_prefix(index_of(BatchField::kFirstColumn) + column, bytes.size());
    pieces.insert(pieces.end(), {prefixes[column], bytes});
  }
  write_record(TraceField::kBatch, pieces);
  for (auto& column : columns_.columns()) column.clear();
  blocks_.clear();
  batch_accesses_ = 0;
}

void Encoder::finish(const TraceSummary& summary) {
  flush();
  totals_.writes = columns_.writes();
  write_record(TraceField::kTrailer, {{trailer_message(totals_, summary)}});
}

void Encoder::write_record(TraceField field, std::span<const std::string_view> pieces) {
  std::size_t length = 0;
  for (const std::string_view piece : pieces) length += piece.size();
  const std::string prefix = field_prefix(index_of(field), length);
  std::vector<std::string_view> record{prefix};
  record.insert(record.end(), pieces.begin(), pieces.end());
  sink_.write_frame(compressor_.compress(record));
}

}  // namespace pagegrind::pgt
