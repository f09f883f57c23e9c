#include "vgtool/recorder.h"

#include <algorithm>
#include <utility>

#include "vgtool/spare_core.h"
#include "vgtool/valgrind_api.h"

namespace pagegrind::tool {
namespace {

// Short of the format's limit, so that the last batch of accesses seldom splits a block.
constexpr std::size_t kFullBlock = kMaxBlockAccesses - 4096;
constexpr std::size_t kFullEvents = 1U << 13;
// A process that seldom misses still reports this often, which keeps processes in order.
constexpr std::uint64_t kInstructionsPerFlush = 1U << 25;
// More than a full batch can stand for.
constexpr std::uint64_t kSoonInInstructions = 1U << 19;

TraceHeader describe_capture(const Options& options) {
  TraceHeader header{.filtered = options.geometry.has_value(),
                     .geometry = options.geometry,
                     .command = {VG_(args_the_exename)},
                     .origin = "pagegrind " PAGEGRIND_VERSION,
                     .detail = options.sites ? Detail::kSites : Detail::kKernel};
  for (Word i = 0; i < VG_(sizeXA)(VG_(args_for_client)); ++i) {
    header.command.emplace_back(*static_cast<HChar**>(VG_(indexXA)(VG_(args_for_client), i)));
  }
  return header;
}

// Whether the event is something that happened, and leaves mappings and files as they were.
bool is_activity(const Event& event) {
  switch (event.kind) {
    case EventKind::kFileRead:
    case EventKind::kFileWrite:
      return true;
    case EventKind::kFileAdvise:
      return event.flags == index_of(Advice::kWillNeed);
    case EventKind::kAdvise:
      return event.number == index_of(Advice::kWillNeed) ||
             event.number == index_of(Advice::kPopulateRead) ||
             event.number == index_of(Advice::kPopulateWrite);
    default:
      return false;
  }
}

}  // namespace

Recorder::Recorder(const Options& options, session::Control& control,
                   std::unique_ptr<Output> output)
    : options_(options), control_(control), output_(std::move(output)) {
  if (output_) {
    encoder_.emplace(describe_capture(options), *output_,
                     options.session.empty() ? pgt::kFastCompression : pgt::kLeastCompression);
  }
  if (options.simulation) simulator_.emplace(*options.simulation);
  if (options.simulation || options.session.empty()) files_.emplace();
  if (options.geometry) caches_.emplace(*options.geometry, SpaceId{}, &touch_filter_);
  if (options.sites) sites_.emplace(*call_tracker, block_, *encoder_);
  if (sites_ && caches_) caches_->report_to(*sites_);
}

// Sites are read off the present stack, and a skip or a limit must end where the count says.
bool Recorder::may_lag() const {
  return !sites_ && !options_.max_references &&
         control_.instructions >= options_.skip_instructions && has_spare_core(control_);
}

bool Recorder::in_region() const {
  const session::Region region = control_.region;
  if (region != session::Region::kAsOptionsSay) return region == session::Region::kOn;
  return !options_.start_paused && control_.instructions >= options_.skip_instructions;
}

bool Recorder::skip_ends_soon() const {
  const std::uint64_t done = control_.instructions;
  return done < options_.skip_instructions &&
         options_.skip_instructions - done < kSoonInInstructions;
}

bool Recorder::limit_reached() const {
  return options_.max_references && control_.references >= *options_.max_references;
}

void Recorder::set_recording(bool recording) {
  if (recording_ == recording) return;
  recording_ = recording;
  has_recorded_ = true;
  touch_filter_.forget_all();
  if (caches_ && !recording_) totals_.still_dirty_lines = caches_->totals().still_dirty_lines;
}

void Recorder::access(const Batch& batch) {
  const auto& [accesses, stores, instructions] = batch;
  set_recording(in_region());
  // While this process waited, the others may have pushed its pages out.
  const std::uint64_t heard = std::exchange(touches_heard_of_, control_.touches);
  touch_filter_.pass(touches_heard_of_ - heard);

  const std::size_t first = block_.accesses.size();
  const std::size_t first_touch = block_.touches.size();
  if (caches_) {
    caches_->access(accesses, block_.accesses);
  } else {
    pass_unfiltered(accesses);
  }
  keep_traffic_from(first);
  keep_touches_from(first_touch);
  if (sites_) sites_->catch_up();
  touch_filter_.pass_instructions(instructions);
  if (control_.instructions < options_.skip_instructions) control_.instructions += instructions;
  if (recording_) {
    summary_.instructions += instructions;
    totals_.stores += stores;
  }
  if (block_is_full() || summary_.instructions - flushed_at_ >= kInstructionsPerFlush) flush();
}

// With sites, an instruction at a time.
void Recorder::pass_unfiltered(std::span<const PackedAccess> accesses) {
  const auto is_fetch = [](const auto& access) { return access.kind() == AccessKind::kFetch; };
  for (auto next = accesses.begin(); next != accesses.end();) {
    const auto first = next;
    next = sites_ ? std::find_if(first + 1, accesses.end(), is_fetch) : accesses.end();
    for (const auto& access : std::span(first, next)) block_.accesses.push_back(access.unpacked());
    touch_filter_.use(std::span(block_.accesses).last(next - first));
    if (sites_) sites_->blame(&*first);
  }
}

void Recorder::touch(const Access& access) {
  set_recording(in_region());
  const std::size_t first = block_.touches.size();
  touch_filter_.use({&access, 1});
  keep_touches_from(first);
  if (sites_) sites_->blame(nullptr);
}

void Recorder::apply(const Event& event) {
  set_recording(in_region());
  const std::size_t first = block_.accesses.size();
  if (caches_) caches_->apply(event, block_.accesses);
  keep_traffic_from(first);
  if (sites_) sites_->catch_up();
  touch_filter_.apply(event);
  // Pages of an earlier region die and move between regions too.
  if (!has_recorded_) return;
  block_.events.push_back(event);
  end_block();
}

void Recorder::add(Event event) {
  if (!in_region() && is_activity(event)) return;
  touch_filter_.apply(event);
  event.position = {static_cast<std::uint32_t>(block_.accesses.size()),
                    static_cast<std::uint32_t>(block_.touches.size())};
  if (sites_ && event.kind != EventKind::kFree) event.site = sites_->present_site();
  block_.events.push_back(std::move(event));
  if (block_is_full()) end_block();
}

// Drops what lies outside the region or past --max-references.
void Recorder::keep_traffic_from(std::size_t first) {
  std::uint64_t count = recording_ ? block_.accesses.size() - first : 0;
  if (const auto limit = options_.max_references; limit && count > 0) {
    count = std::min(count, *limit - std::min(*limit, control_.references.fetch_add(count)));
  }
  block_.accesses.resize(first + count);
}

void Recorder::keep_touches_from(std::size_t first) {
  if (recording_) return;
  block_.touches.resize(first);
  touch_filter_.seal();
}

// The end of a block affects the touches, and so in the region allocations must not bring it on.
bool Recorder::block_is_full() const {
  const std::size_t allocations = sites_ && recording_ ? sites_->events() : 0;
  return std::max(block_.accesses.size(), block_.touches.size()) >= kFullBlock ||
         block_.events.size() - allocations >= kFullEvents;
}

void Recorder::note(const std::string& text) {
  if (std::ranges::count(summary_.notes, text) == 0) summary_.notes.push_back(text);
}

void Recorder::end_block() {
  const std::uint64_t writes = count_writes(block_.accesses);
  totals_.writebacks += writes;
  totals_.fills += block_.accesses.size() - writes;
  control_.touches += block_.touches.size();
  touches_heard_of_ += block_.touches.size();
  block_.instructions = summary_.instructions;
  block_.time_ns = monotonic_ns();
  if (files_) files_->resolve(block_.events);
  if (simulator_) simulator_->add(block_);
  if (sites_) {
    sites_->send();
  } else if (encoder_ && options_.keep_references) {
    encoder_->write(block_);
  }
  block_.accesses.clear();
  block_.touches.clear();
  block_.events.clear();
  touch_filter_.seal();
}

void Recorder::flush() {
  if (!block_.accesses.empty() || !block_.touches.empty() || !block_.events.empty()) end_block();
  if (sites_) sites_->flush();
  if (encoder_) encoder_->flush();
  flushed_at_ = summary_.instructions;
}

void Recorder::finish() {
  flush();
  if (sites_) sites_->finish(summary_);
  set_recording(false);
  if (caches_) summary_.filter = totals_;
  if (options_.session.empty()) {
    for (const std::string& text : summary_.notes) VG_(umsg)("%s\n", text.c_str());
  }
  // The trailer tells a driver that the findings are whole.
  if (simulator_) report(simulator_->finish());
  if (encoder_) encoder_->finish(summary_);
}

void Recorder::report(session::Findings findings) const {
  if (options_.session.empty()) return print_findings(findings, summary_);
  session::Packer packer;
  transfer(packer, findings);
  Output::create(options_.session + session::kFindingsName)->write_frame(packer.bytes);
}

}  // namespace pagegrind::tool
