#include "sim/trace/pgt/messages.h"

#include <protozero/pbf_message.hpp>

#include "sim/io/error.h"
#include "sim/trace/pgt/event_decoder.h"

namespace pagegrind::pgt {
namespace {

// Visits a message's fields. protozero only asserts their wire types; this checks them, and skips
// the fields that the caller does not ask for.
template <class Field>
class FieldCursor {
 public:
  explicit FieldCursor(std::string_view message) : reader_(message.data(), message.size()) {}

  bool next() {
    if (unread_) reader_.skip();
    unread_ = reader_.next();
    return unread_;
  }
  Field field() const { return static_cast<Field>(reader_.tag()); }
  std::string_view rest() const { return {reader_.data().data(), reader_.length()}; }

  std::uint64_t number() {
    consume(protozero::pbf_wire_type::varint);
    return reader_.get_uint64();
  }
  std::uint64_t number_up_to(std::uint64_t limit, std::string_view what) {
    const std::uint64_t value = number();
    if (value > limit) throw Error("{} is {}, and the limit is {}", what, value, limit);
    return value;
  }
  std::string_view bytes() {
    consume(protozero::pbf_wire_type::length_delimited);
    const protozero::data_view view = reader_.get_view();
    return {view.data(), view.size()};
  }
  void append_to(std::vector<std::string>& texts) {
    if (texts.size() == kMaxTexts) throw Error("a list has more than {} texts", kMaxTexts);
    texts.emplace_back(bytes());
  }

 private:
  void consume(protozero::pbf_wire_type type) {
    if (reader_.wire_type() != type) throw Error("field {} has the wrong type", reader_.tag());
    unread_ = false;
  }

  protozero::pbf_reader reader_;
  bool unread_ = false;
};

CacheShape parse_cache(std::string_view message) {
  CacheShape shape;
  for (FieldCursor<CacheField> at(message); at.next();) {
    switch (at.field()) {
      case CacheField::kSize:
        shape.size = Bytes{at.number()};
        break;
      case CacheField::kLine:
        shape.line = Bytes{at.number()};
        break;
      case CacheField::kWays:
        shape.ways = static_cast<std::uint32_t>(at.number_up_to(UINT32_MAX, "a cache's ways"));
        break;
    }
  }
  return shape;
}

Event parse_event(std::string_view message) {
  Event event;
  for (FieldCursor<EventField> at(message); at.next();) {
    switch (at.field()) {
      case EventField::kKind:
        event.kind = static_cast<EventKind>(
            at.number_up_to(index_of(EventKind::kProcessEnd), "an event's kind"));
        break;
      case EventField::kSpace:
        event.space = static_cast<SpaceId>(at.number_up_to(kMaxSpaces - 1, "an address space"));
        break;
      case EventField::kAddress:
        event.address = at.number();
        break;
      case EventField::kLength:
        event.length = Bytes{at.number()};
        break;
      case EventField::kDestination:
        event.destination = at.number();
        break;
    }
  }
  require_ranges_fit(event);
  return event;
}

BlockLayout parse_block(std::string_view message, TraceBlock& block) {
  BlockLayout layout;
  block.events.clear();
  block.instructions = block.time_ns = 0;
  for (FieldCursor<BlockField> at(message); at.next();) {
    switch (at.field()) {
      case BlockField::kSteps:
        layout.steps = at.number_up_to(kMaxBlockAccesses, "a block's number of steps");
        break;
      case BlockField::kSize:
        layout.size = at.number_up_to(kMaxAccessSize.count, "an access's size");
        break;
      case BlockField::kHasOffsets:
        layout.has_offsets = at.number() != 0;
        break;
      case BlockField::kInstructions:
        block.instructions = at.number();
        break;
      case BlockField::kTimeNs:
        block.time_ns = at.number();
        break;
      case BlockField::kEvent:
        if (block.events.size() == kMaxBlockEvents) {
          throw Error("a block has more than {} events", kMaxBlockEvents);
        }
        block.events.push_back(parse_event(at.bytes()));
        break;
      case BlockField::kDetailEvents:
        layout.detail_events = at.number_up_to(kMaxBlockEvents, "a block's number of events");
        break;
      case BlockField::kTouches:
        layout.touches = at.number_up_to(kMaxBlockTouches, "a block's number of touches");
        break;
      case BlockField::kHasAccessSites:
        layout.has_access_sites = at.number() != 0;
        break;
      case BlockField::kHasTouchSites:
        layout.has_touch_sites = at.number() != 0;
        break;
      case BlockField::kHasTouchOffsets:
        layout.has_touch_offsets = at.number() != 0;
        break;
    }
  }
  return layout;
}

ProgramRun parse_program_run(std::string_view message) {
  ProgramRun run;
  for (FieldCursor<ProgramField> at(message); at.next();) {
    switch (at.field()) {
      case ProgramField::kProcesses:
        run.processes = at.number();
        break;
      case ProgramField::kExitStatus:
        run.exit_status = at.number_up_to(UINT8_MAX, "the exit status");
        break;
      case ProgramField::kSignal:
        run.signal = at.number_up_to(INT8_MAX, "the signal");
        break;
    }
  }
  return run;
}

FilterTotals parse_filter_totals(std::string_view message) {
  FilterTotals totals;
  for (FieldCursor<FilterField> at(message); at.next();) {
    switch (at.field()) {
      case FilterField::kStores:
        totals.stores = at.number();
        break;
      case FilterField::kFills:
        totals.fills = at.number();
        break;
      case FilterField::kWritebacks:
        totals.writebacks = at.number();
        break;
      case FilterField::kStillDirtyLines:
        totals.still_dirty_lines = at.number();
        break;
    }
  }
  return totals;
}

}  // namespace

Record parse_record(std::string_view frame_content) {
  FieldCursor<TraceField> at(frame_content);
  if (!at.next()) throw Error("a frame is empty");
  const Record record{at.field(), at.bytes()};
  if (at.next()) throw Error("a frame holds more than one record");
  return record;
}

bool has_signature(std::string_view frame_content) {
  // Trace.header's tag and length, then Header.signature's.
  return frame_content.starts_with('\x0a') &&
         frame_content.substr(0, kSignatureReach)
                 .find("\x0a\x09" + std::string(kSignatureText), 2) != std::string_view::npos;
}

std::uint64_t parse_version(std::string_view header) {
  for (FieldCursor<HeaderField> at(header); at.next();) {
    if (at.field() == HeaderField::kVersion) return at.number();
  }
  return 0;
}

Header parse_header(std::string_view header) {
  TraceHeader parsed{.format = "pgt"};
  std::uint64_t set_bits = 0;
  std::optional<CacheShape> i1;
  std::optional<CacheShape> d1;
  std::optional<CacheShape> ll;
  for (FieldCursor<HeaderField> at(header); at.next();) {
    switch (at.field()) {
      case HeaderField::kFiltered:
        parsed.filtered = at.number() != 0;
        break;
      case HeaderField::kPageNumbers:
        parsed.page_numbers = at.number() != 0;
        break;
      case HeaderField::kI1:
        i1 = parse_cache(at.bytes());
        break;
      case HeaderField::kD1:
        d1 = parse_cache(at.bytes());
        break;
      case HeaderField::kLl:
        ll = parse_cache(at.bytes());
        break;
      case HeaderField::kCommand:
        at.append_to(parsed.command);
        break;
      case HeaderField::kOrigin:
        parsed.origin = at.bytes();
        break;
      case HeaderField::kSetBits:
        set_bits = at.number_up_to(kMaxSetBits, "the header's set_bits");
        break;
      case HeaderField::kDetail:
        parsed.detail =
            static_cast<Detail>(std::min<std::uint64_t>(at.number(), index_of(Detail::kSites)));
        break;
      default:
        break;
    }
  }
  if (ll) {
    const auto geometry = parse_geometry(shape_text(i1), shape_text(d1), shape_text(ll));
    if (!geometry) throw Error("the header has the cache {}", geometry.failure().message);
    parsed.geometry = *geometry;
  }
  return {std::move(parsed), static_cast<std::uint32_t>(set_bits)};
}

std::uint64_t parse_batch_index(std::string_view batch) {
  std::uint64_t index = 0;
  for (FieldCursor<BatchField> at(batch); at.next();) {
    if (at.field() == BatchField::kIndex) index = at.number();
  }
  return index;
}

void find_columns(std::string_view batch, BatchField first, std::span<std::string_view> columns) {
  for (FieldCursor<BatchField> at(batch); at.next();) {
    const std::uint32_t column = index_of(at.field()) - index_of(first);
    if (column < columns.size()) columns[column] = at.bytes();
  }
}

std::optional<BlockLayout> take_block(std::string_view& batch, TraceBlock& block) {
  for (FieldCursor<BatchField> at(std::exchange(batch, {})); at.next();) {
    if (at.field() != BatchField::kBlock) continue;
    const std::string_view message = at.bytes();
    batch = at.rest();
    return parse_block(message, block);
  }
  return {};
}

Trailer parse_trailer(std::string_view trailer) {
  Trailer parsed;
  auto& [totals, summary] = parsed;
  for (FieldCursor<TrailerField> at(trailer); at.next();) {
    switch (at.field()) {
      case TrailerField::kAccesses:
        totals.accesses = at.number();
        break;
      case TrailerField::kWrites:
        totals.writes = at.number();
        break;
      case TrailerField::kEvents:
        totals.events = at.number();
        break;
      case TrailerField::kBatches:
        totals.batches = at.number();
        break;
      case TrailerField::kIncomplete:
        summary.complete = at.number() == 0;
        break;
      case TrailerField::kInstructions:
        summary.instructions = at.number();
        break;
      case TrailerField::kSkippedLines:
        summary.skipped_lines = at.number();
        break;
      case TrailerField::kFilter:
        summary.filter = parse_filter_totals(at.bytes());
        break;
      case TrailerField::kNote:
        at.append_to(summary.notes);
        break;
      case TrailerField::kProgram:
        summary.program = parse_program_run(at.bytes());
        break;
      case TrailerField::kDetailEvents:
        totals.detail_events = at.number();
        break;
      case TrailerField::kTouches:
        totals.touches = at.number();
        break;
    }
  }
  return parsed;
}

}  // namespace pagegrind::pgt
