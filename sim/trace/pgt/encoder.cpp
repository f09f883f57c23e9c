#include "sim/trace/pgt/encoder.h"

#include <algorithm>
#include <bit>
#include <vector>

#include "sim/trace/pgt/wire_writer.h"

namespace pagegrind::pgt {
namespace {

// A batch ends here, which leaves room in its frame for the longest block.
constexpr std::size_t kFullBatchBytes = kMaxFrameContent / 4;
constexpr std::size_t kMaxBlockNameBytes = kMaxFrameContent / 16;
constexpr std::size_t kMaxBatchFields = 64;

// A list that would not fit in a frame ends in "...".
template <class Field>
void add_texts(MessageWriter<Field>& message, Field field, std::span<const std::string> texts) {
  std::size_t count = 0;
  std::size_t bytes = 0;
  for (const std::string& text : texts) {
    bytes += text.size();
    if (++count == kMaxTexts || bytes > kMaxFrameContent / 2)
      return message.add_bytes(field, "...");
    message.add_bytes(field, text);
  }
}

void add_cache(MessageWriter<HeaderField>& header, HeaderField field,
               const std::optional<CacheShape>& shape) {
  if (!shape) return;
  MessageWriter<CacheField> cache(header, field);
  cache.add_number(CacheField::kSize, shape->size.count);
  cache.add_number(CacheField::kWays, shape->ways);
  cache.add_number(CacheField::kLine, shape->line.count);
}

// The history's sets are those of the cache that made the write-backs.
std::uint32_t set_bits_for(const TraceHeader& header, Compression compression) {
  if (!compression.searches) return 0;
  const CacheShape cache = header.geometry.value_or(CacheGeometry{}).ll;
  const std::uint64_t lines_in_way = cache.size.count / cache.ways / kLineBytes;
  return std::min<std::uint32_t>(std::countr_zero(lines_in_way), kMaxSetBits);
}

std::string header_message(const TraceHeader& header, std::uint32_t set_bits) {
  std::string bytes;
  MessageWriter<HeaderField> message(bytes);
  message.add_bytes(HeaderField::kSignature, kSignatureText);
  message.add_number(HeaderField::kVersion, kFormatVersion);
  message.add_number(HeaderField::kFiltered, header.filtered);
  message.add_number(HeaderField::kPageNumbers, header.page_numbers);
  if (header.geometry) {
    add_cache(message, HeaderField::kI1, header.geometry->i1);
    add_cache(message, HeaderField::kD1, header.geometry->d1);
    add_cache(message, HeaderField::kLl, header.geometry->ll);
  }
  add_texts(message, HeaderField::kCommand, header.command);
  message.add_bytes(HeaderField::kOrigin, header.origin);
  message.add_number(HeaderField::kSetBits, set_bits);
  message.add_number(HeaderField::kDetail, index_of(header.detail));
  return bytes;
}

void add_event(MessageWriter<BlockField>& block, const Event& event) {
  MessageWriter<EventField> message(block, BlockField::kEvent);
  message.add_number(EventField::kKind, index_of(event.kind));
  message.add_number(EventField::kSpace, index_of(event.space));
  message.add_number(EventField::kAddress, event.address);
  message.add_number(EventField::kLength, event.length.count);
  message.add_number(EventField::kDestination, event.destination);
}

std::string trailer_message(const Totals& totals, const TraceSummary& summary) {
  std::string bytes;
  MessageWriter<TrailerField> message(bytes);
  message.add_number(TrailerField::kAccesses, totals.accesses);
  message.add_number(TrailerField::kWrites, totals.writes);
  message.add_number(TrailerField::kEvents, totals.events);
  message.add_number(TrailerField::kBatches, totals.batches);
  message.add_number(TrailerField::kIncomplete, !summary.complete);
  message.add_number(TrailerField::kInstructions, summary.instructions);
  message.add_number(TrailerField::kSkippedLines, summary.skipped_lines);
  if (summary.filter) {
    MessageWriter<FilterField> filter(message, TrailerField::kFilter);
    filter.add_number(FilterField::kStores, summary.filter->stores);
    filter.add_number(FilterField::kFills, summary.filter->fills);
    filter.add_number(FilterField::kWritebacks, summary.filter->writebacks);
    filter.add_number(FilterField::kStillDirtyLines, summary.filter->still_dirty_lines);
  }
  add_texts(message, TrailerField::kNote, summary.notes);
  if (summary.program) {
    MessageWriter<ProgramField> program(message, TrailerField::kProgram);
    program.add_number(ProgramField::kProcesses, summary.program->processes);
    program.add_number(ProgramField::kExitStatus, summary.program->exit_status);
    program.add_number(ProgramField::kSignal, summary.program->signal);
  }
  message.add_number(TrailerField::kDetailEvents, totals.detail_events);
  message.add_number(TrailerField::kTouches, totals.touches);
  return bytes;
}

}  // namespace

Encoder::Encoder(const TraceHeader& header, FrameSink& sink, Compression compression)
    : sink_(sink),
      frame_accesses_(std::min(compression.frame_accesses, kMaxBatchAccesses - kMaxBlockAccesses)),
      searches_(compression.searches),
      compressor_(compression.level),
      columns_(set_bits_for(header, compression), compression.searches) {
  write_record(TraceField::kHeader, {{header_message(header, set_bits_for(header, compression))}});
}

template <class Visit>
void Encoder::for_each_column(Visit visit) {
  std::uint32_t field = index_of(BatchField::kFirstColumn);
  for (std::string& column : columns_.columns()) visit(field++, column);
  visit(index_of(BatchField::kDetailEvents), events_.column());
  field = index_of(BatchField::kFirstTouchColumn);
  for (std::string& column : touches_.columns()) visit(field++, column);
  field = index_of(BatchField::kFirstSiteColumn);
  for (std::string& column : sites_.columns()) visit(field++, column);
  field = index_of(BatchField::kFirstTableColumn);
  for (std::string& column : table_.columns()) visit(field++, column);
}

std::size_t Encoder::batch_bytes() {
  std::size_t bytes = blocks_.size();
  for_each_column([&](std::uint32_t, const std::string& column) { bytes += column.size(); });
  return bytes;
}

void Encoder::write(const TraceBlock& block) {
  const Cut end{block.accesses.size(), block.touches.size(), block.events.size()};
  Cut from;
  do {
    const Cut to = next_cut(block, from);
    write_part(block, from, to);
    from = to;
  } while (from != end);
}

// As far as the limits allow. Only basic events may follow a basic one in its block.
Encoder::Cut Encoder::next_cut(const TraceBlock& block, Cut from) {
  Cut to{std::min(block.accesses.size(), from.accesses + kMaxBlockAccesses),
         std::min(block.touches.size(), from.touches + kMaxBlockTouches), from.events};
  std::size_t name_bytes = 0;
  for (bool after_basic = false; to.events < block.events.size(); ++to.events) {
    const Event& event = block.events[to.events];
    const auto accesses = std::min<std::size_t>(event.position.accesses, block.accesses.size());
    const auto touches = std::min<std::size_t>(event.position.touches, block.touches.size());
    if (accesses > to.accesses || touches > to.touches || (after_basic && !event.is_basic()) ||
        to.events - from.events == kMaxBlockEvents || name_bytes > kMaxBlockNameBytes) {
      return {std::min(to.accesses, accesses), std::min(to.touches, touches), to.events};
    }
    after_basic = event.is_basic();
    name_bytes += event.name.size();
  }
  return to;
}

void Encoder::write_part(const TraceBlock& block, Cut from, Cut to) {
  const auto accesses = std::span(block.accesses).first(to.accesses).subspan(from.accesses);
  const auto touches = std::span(block.touches).first(to.touches).subspan(from.touches);
  const auto events = std::span(block.events).first(to.events).subspan(from.events);
  const auto details =
      events.first(std::ranges::find_if(events, &Event::is_basic) - events.begin());
  const BlockLayout layout = columns_.encode(accesses);
  const bool has_touch_offsets =
      touches_.encode(touches, accesses.first(searches_ ? accesses.size() : 0));
  events_.encode(details, {static_cast<std::uint32_t>(from.accesses),
                           static_cast<std::uint32_t>(from.touches)});
  const bool has_access_sites = !block.access_sites.empty();
  const bool has_touch_sites = !block.touch_sites.empty();
  if (has_access_sites) {
    sites_.encode_accesses(accesses, {block.access_sites.data() + from.accesses, accesses.size()});
  }
  if (has_touch_sites)
    sites_.encode_touches(touches, {block.touch_sites.data() + from.touches, touches.size()});
  {
    MessageWriter<BatchField> batch(blocks_);
    MessageWriter<BlockField> message(batch, BatchField::kBlock);
    message.add_number(BlockField::kSteps, layout.steps);
    message.add_number(BlockField::kSize, layout.size);
    message.add_number(BlockField::kHasOffsets, layout.has_offsets);
    message.add_number(BlockField::kInstructions, block.instructions);
    message.add_number(BlockField::kTimeNs, block.time_ns);
    for (const Event& event : events.subspan(details.size())) add_event(message, event);
    message.add_number(BlockField::kDetailEvents, details.size());
    message.add_number(BlockField::kTouches, touches.size());
    message.add_number(BlockField::kHasTouchOffsets, has_touch_offsets);
    message.add_number(BlockField::kHasAccessSites, has_access_sites);
    message.add_number(BlockField::kHasTouchSites, has_touch_sites);
  }
  totals_.accesses += accesses.size();
  totals_.events += events.size() - details.size();
  totals_.detail_events += details.size();
  totals_.touches += touches.size();
  batch_accesses_ += accesses.size();
  if (batch_accesses_ >= frame_accesses_ || batch_bytes() >= kFullBatchBytes) flush();
}

void Encoder::extend_table(const SiteTable& part) {
  const auto add = [&](const auto& entries) {
    for (const auto& entry : entries) {
      table_.encode(entry);
      if (batch_bytes() >= kFullBatchBytes) flush();
    }
  };
  add(part.locations);
  add(part.sites);
}

void Encoder::flush() {
  if (batch_bytes() == 0) return;
  MessageWriter<BatchField>(blocks_).add_number(BatchField::kIndex, totals_.batches++);
  std::vector<std::string_view> pieces{blocks_};
  std::array<std::string, kMaxBatchFields> prefixes;
  for_each_column([&](std::uint32_t field, const std::string& column) {
    if (column.empty()) return;
    prefixes[field] = field_prefix(field, column.size());
    pieces.insert(pieces.end(), {prefixes[field], column});
  });
  write_record(TraceField::kBatch, pieces);
  for_each_column([](std::uint32_t, std::string& column) { column.clear(); });
  blocks_.clear();
  batch_accesses_ = 0;
}

void Encoder::finish(const TraceSummary& summary) {
  extend_table(summary.sites);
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
