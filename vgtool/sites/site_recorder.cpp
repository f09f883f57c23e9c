#include "vgtool/sites/site_recorder.h"

#include <algorithm>
#include <utility>

namespace pagegrind::tool {
namespace {

// Enough for an allocator to clear about 500 MB.
constexpr std::size_t kMaxHeldBlocks = 256;

// A touch's address need only tell its allocation and its line, and finer bits do not compress.
constexpr Bytes kDataGrain{16};
constexpr Bytes kCodeGrain{64};

// Whether the event may have to do with what was at the allocation's address before.
bool must_precede(const Event& event, const Event& allocation) {
  return event.kind == EventKind::kFree || event.kind == EventKind::kMove ||
         event.address - allocation.address < allocation.length.count ||
         allocation.address - event.address < event.length.count;
}

}  // namespace

SiteRecorder::SiteRecorder(CallTracker& calls, TraceBlock& block, pgt::Encoder& encoder)
    : calls_(calls), block_(block), encoder_(encoder) {
  calls.forget_sites();  // those of the parent's stream
}

SiteId& SiteRecorder::dirtier_of(std::uint32_t slot) {
  if (slot >= dirtiers_.size()) dirtiers_.resize(slot + 1);
  return dirtiers_[slot];
}

void SiteRecorder::used(const PackedAccess& access, std::uint32_t slot, bool dirtied) {
  blame(&access);
  if (dirtied) dirtier_of(slot) = calls_.site_of(&access, tree_);
}

void SiteRecorder::handed_down(std::uint32_t from, std::uint32_t to) {
  const SiteId site = dirtier_of(from);
  dirtier_of(to) = site;
}

void SiteRecorder::wrote_back(std::uint32_t slot) {
  block_.access_sites.push_back(dirtier_of(slot));
}

void SiteRecorder::blame(const PackedAccess* access) {
  if (block_.access_sites.size() == block_.accesses.size() &&
      block_.touch_sites.size() == block_.touches.size()) {
    return;
  }
  take_steps(word_of(access));
  const SiteId site = calls_.site_of(access, tree_);
  while (block_.access_sites.size() < block_.accesses.size()) block_.access_sites.push_back(site);
  while (block_.touch_sites.size() < block_.touches.size()) {
    Touch& touch = block_.touches[block_.touch_sites.size()];
    touch.address -=
        touch.address % (touch.kind == AccessKind::kFetch ? kCodeGrain : kDataGrain).count;
    block_.touch_sites.push_back(site);
  }
}

void SiteRecorder::catch_up() {
  block_.access_sites.resize(block_.accesses.size());
  block_.touch_sites.resize(block_.touches.size());
  const auto is_cut = [end = present_place().position](BlockPosition& position) {
    const BlockPosition before = position;
    position = {std::min(before.accesses, end.accesses), std::min(before.touches, end.touches)};
    return position != before;
  };
  for (auto event = block_.events.rbegin();
       event != block_.events.rend() && is_cut(event->position);) {
    ++event;
  }
  if (entered_.block == held_.size()) is_cut(entered_.position);
  take_steps(UINT64_MAX);
  steps_taken_ = 0;
}

void SiteRecorder::take_steps(Addr up_to) {
  const std::span<const AllocatorStep> steps = calls_.allocator_steps();
  for (; steps_taken_ < steps.size() && steps[steps_taken_].position <= up_to; ++steps_taken_) {
    take(steps[steps_taken_]);
  }
}

void SiteRecorder::take(const AllocatorStep& step) {
  const Event freeing{.kind = EventKind::kFree, .address = step.freed};
  if (step.allocated != 0) {
    const Event allocation{.kind = EventKind::kAllocate,
                           .address = step.allocated,
                           .length = step.size,
                           .site = calls_.site_of(step, tree_)};
    Place place = earliest_place(allocation);
    if (step.freed == step.allocated) insert(place, freeing);
    insert(place, allocation);
  }
  Place now = present_place();
  // A block that realloc moved was read until now.
  if (step.freed != 0 && step.freed != step.allocated) insert(now, freeing);
  entered_ = now;
}

SiteRecorder::Place SiteRecorder::present_place() const {
  return {held_.size(),
          block_.events.size(),
          {static_cast<std::uint32_t>(block_.access_sites.size()),
           static_cast<std::uint32_t>(block_.touch_sites.size())}};
}

SiteRecorder::Place SiteRecorder::earliest_place(const Event& allocation) {
  Place place = entered_;
  for (std::size_t block = entered_.block; block <= held_.size(); ++block) {
    const std::vector<Event>& events = block_at(block).events;
    for (std::size_t i = block == entered_.block ? entered_.event : 0; i < events.size(); ++i) {
      if (!must_precede(events[i], allocation)) continue;
      place = events[i].is_basic() ? Place{block + 1} : Place{block, i + 1, events[i].position};
    }
  }
  return place;
}

void SiteRecorder::insert(Place& place, Event event) {
  event.position = place.position;
  std::vector<Event>& events = block_at(place.block).events;
  events.insert(events.begin() + static_cast<std::ptrdiff_t>(place.event++), std::move(event));
  if (place.block == held_.size()) ++events_;
}

void SiteRecorder::send() {
  if (calls_.is_in_allocator() && held_.size() < kMaxHeldBlocks) {
    held_.push_back(block_);
  } else {
    release();
    write(block_);
    entered_ = {};
  }
  block_.access_sites.clear();
  block_.touch_sites.clear();
  events_ = 0;
}

void SiteRecorder::flush() {
  if (!calls_.is_in_allocator()) release();
}

void SiteRecorder::finish(TraceSummary& summary) {
  release();
  if (tree_.is_full()) {
    summary.notes.emplace_back(
        "there were too many call stacks, so the later ones lack their callers");
  }
}

void SiteRecorder::release() {
  for (TraceBlock& block : held_) write(block);
  entered_ = entered_.block < held_.size() ? Place{} : Place{0, entered_.event, entered_.position};
  held_.clear();
}

// A reader must have a block's sites by the time that it has the block.
void SiteRecorder::write(TraceBlock& block) {
  SiteTable part;
  for (const SiteTree::Node& node : tree_.nodes().subspan(sites_sent_)) {
    const auto next = static_cast<std::uint32_t>(locations_sent_.size());
    const auto [entry, is_new] = locations_sent_.try_emplace(node.code, next);
    if (is_new) {
      const CodeObject& object = calls_.objects().holding(node.code);
      part.locations.push_back(
          {.file = object.version, .object = object.path, .offset = offset_of(node.code)});
    }
    part.sites.push_back({node.caller, entry->second});
  }
  sites_sent_ = tree_.nodes().size();
  encoder_.extend_table(part);
  unseen_.remove_from(block);
  encoder_.write(block);
}

}  // namespace pagegrind::tool
