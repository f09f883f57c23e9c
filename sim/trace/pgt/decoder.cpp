#include "sim/trace/pgt/decoder.h"

#include <protozero/exception.hpp>

#include "sim/io/console.h"
#include "sim/io/error.h"
#include "sim/trace/pgt/messages.h"

namespace pagegrind::pgt {

template <class Step>
auto Decoder::naming_the_place(Step step) {
  const auto corrupt = [&](std::string_view cause) {
    return Error("{}: corrupt at byte {}: {}", name_, frame_offset_, cause);
  };
  try {
    return step();
  } catch (const Error& error) {
    throw corrupt(error.what());
  } catch (const protozero::exception&) {
    throw corrupt("a record is malformed");
  }
}

const TraceHeader* Decoder::header() {
  if (header_) return &*header_;
  const auto content = naming_the_place([&] { return frames_.next(); });
  if (!content) return nullptr;
  if (!has_signature(*content)) throw Error("{}: not a .pgt trace", name_);
  const auto message = naming_the_place([&] { return parse_record(*content).message; });
  const auto version = naming_the_place([&] { return parse_version(message); });
  if (version != kFormatVersion) {
    throw Error("{}: this is .pgt version {}, and this pagegrind reads only version {}", name_,
                version, kFormatVersion);
  }
  Header parsed = naming_the_place([&] { return parse_header(message); });
  columns_ = ColumnDecoder(parsed.set_bits);
  return &header_.emplace(std::move(parsed.trace));
}

bool Decoder::next(TraceBlock& block) {
  return header() != nullptr && naming_the_place([&] {
           while (!next_block(block)) {
             if (!next_record()) return false;
           }
           return true;
         });
}

bool Decoder::next_block(TraceBlock& block) {
  const auto layout = take_block(batch_, block);
  if (!layout) {
    require_used_up(columns_.columns());
    require_used_up(events_.columns());
    require_used_up(touches_.columns());
    require_used_up(sites_.columns());
    return false;
  }
  columns_.decode(*layout, block.accesses);
  batch_accesses_ += block.accesses.size();
  if (batch_accesses_ > kMaxBatchAccesses) {
    throw Error("a frame has more than {} accesses", kMaxBatchAccesses);
  }
  totals_.accesses += block.accesses.size();
  totals_.writes = columns_.writes();
  totals_.events += block.events.size();
  totals_.detail_events += layout->detail_events;
  totals_.touches += layout->touches;
  instructions_ = std::max(instructions_, block.instructions);
  block.touches.clear();
  if (detail_ >= Detail::kKernel) {
    touches_.decode(*layout, block.accesses, block.touches);
    events_.decode(layout->detail_events, detail_, block);
  }
  block.access_sites.clear();
  block.touch_sites.clear();
  if (detail_ >= Detail::kSites) sites_.decode(*layout, block);
  return true;
}

bool Decoder::next_record() {
  frame_offset_ = frames_.offset();
  if (ended() && !frames_.pending().empty()) {
    throw Error("data follows the end of the trace (to join traces, use pagegrind mix)");
  }
  const auto content = frames_.next();
  if (!content) return false;
  const auto [field, message] = parse_record(*content);
  if (field == TraceField::kBatch) {
    begin_batch(message);
  } else if (field == TraceField::kTrailer) {
    Trailer trailer = parse_trailer(message);
    if (trailer.totals != totals_) throw Error("the trailer's totals are not those of the trace");
    if (const auto flaw = flaw_of(sites(), sites_.highest())) throw Error("{}", *flaw);
    summary_ = std::move(trailer.summary);
    summary_->sites = sites();
  } else {
    throw Error("{}", field == TraceField::kHeader ? "another trace starts here"
                                                   : "a record is of an unknown kind");
  }
  return true;
}

void Decoder::begin_batch(std::string_view batch) {
  if (parse_batch_index(batch) != totals_.batches++) {
    throw Error("a frame is missing or out of order");
  }
  find_columns(batch, BatchField::kFirstColumn, columns_.columns());
  if (detail_ >= Detail::kKernel) {
    find_columns(batch, BatchField::kDetailEvents, events_.columns());
    find_columns(batch, BatchField::kFirstTouchColumn, touches_.columns());
  }
  if (detail_ >= Detail::kSites) {
    find_columns(batch, BatchField::kFirstSiteColumn, sites_.columns());
    find_columns(batch, BatchField::kFirstTableColumn, table_.columns());
    table_.decode();
  }
  batch_ = batch;
  batch_accesses_ = 0;
}

TraceSummary Decoder::finish(bool allow_incomplete) {
  constexpr std::string_view kHint = "--allow-incomplete uses what there is";
  if (summary_) {
    if (summary_->complete || allow_incomplete) return *summary_;
    throw Error("{}: incomplete: it was made from a trace that was cut short; {}", name_, kHint);
  }
  naming_the_place([&] {
    if (frames_.hides_a_frame()) throw Error("a frame runs into the next one");
  });
  const std::string cut =
      fmt::format("cut short at byte {}", frames_.offset() + frames_.pending().size());
  if (!header_) throw Error("{}: incomplete: {}, within its header", name_, cut);
  const std::string cause =
      fmt::format("incomplete: {}, after {} accesses", cut, grouped(totals_.accesses));
  if (!allow_incomplete) throw Error("{}: {}; {}", name_, cause, kHint);
  TraceSummary summary{
      .complete = false, .instructions = instructions_, .notes = {cause}, .sites = sites()};
  if (flaw_of(summary.sites, sites_.highest())) {
    summary.sites = nameless_table(sites_.highest());
    summary.notes.emplace_back("the names of the code were lost with the end of the trace");
  }
  return summary;
}

}  // namespace pagegrind::pgt
