#include "sim/cache/hierarchy.h"

#include <algorithm>
#include <bit>
#include <utility>

namespace pagegrind {
namespace {

// Time stamps leave room for a way's number, so that the least of their sums also names the way.
constexpr std::uint64_t kTick = 1024;  // the most ways that parse_geometry() allows

// Unrolled for the usual numbers of ways.
template <class Visit>
void for_each_way(std::uint32_t ways, Visit visit) {
  const auto first = [&](std::uint32_t count) {
#pragma GCC unroll 16
    for (std::uint32_t way = 0; way < count; ++way) visit(way);
  };
  ways == 8 ? first(8) : ways == 16 ? first(16) : first(ways);
}

}  // namespace

CacheHierarchy::CacheHierarchy(const CacheGeometry& geometry, SpaceId space, TouchFilter* touches)
    : space_(space),
      line_size_(geometry.ll.line),
      line_bits_(std::countr_zero(line_size_.count)),
      lines_(1, kNoLine),  // slot 0 stays empty, for the hints to start at
      i1_(add_level(geometry.i1)),
      d1_(add_level(geometry.d1)),
      ll_(add_level(geometry.ll)),
      hints_(3 * kHintsPerKind),
      touches_(touches) {
  last_use_.resize(lines_.size());
  dirty_.resize(lines_.size());
  copies_.resize(ll_.first);
}

CacheHierarchy::Level CacheHierarchy::add_level(const std::optional<CacheShape>& shape) {
  if (!shape) return {};
  const Level level{static_cast<Slot>(lines_.size()), shape->ways,
                    static_cast<std::uint32_t>(shape->sets())};
  lines_.resize(level.end(), kNoLine);
  return level;
}

// Neither search branches on what it finds, since no predictor could guess the way.
CacheHierarchy::Slot CacheHierarchy::find(const Level& level, Line line) const {
  const Slot set = level.set_of(line);
  const Line* const lines = &lines_[set];
  Slot rank = 0;
  for_each_way(level.ways, [&](Slot way) { rank += (way + 1) * Slot{lines[way] == line}; });
  return rank == 0 ? kNoSlot : set + rank - 1;
}

CacheHierarchy::Slot CacheHierarchy::least_recent(const Level& level, Line line) const {
  const Slot set = level.set_of(line);
  const std::uint64_t* const last_use = &last_use_[set];
  std::uint64_t least = UINT64_MAX;
  for_each_way(level.ways, [&](Slot way) { least = std::min(least, last_use[way] + way); });
  return set + static_cast<Slot>(least % kTick);
}

CacheHierarchy::Slot CacheHierarchy::copy_of(Slot slot) const {
  return lines_[copies_[slot]] == lines_[slot] ? copies_[slot] : find(ll_, lines_[slot]);
}

// The hottest loop of a capture. Its locals can stay in registers, as members could not.
void CacheHierarchy::access(std::span<const Access> accesses, std::vector<Access>& traffic) {
  wipe_stale_hints();
  const Slot* const hints = hints_.data();
  const Line* const lines = lines_.data();
  std::uint64_t* const last_use = last_use_.data();
  const int line_bits = line_bits_;
  std::uint64_t now = now_;
  std::uint64_t stores = 0;
  for (const Access& access : accesses) {
    const Line line = access.address() >> line_bits;
    const Slot slot = hints[hint_of(access.kind(), line)];
    stores += index_of(access.kind()) & index_of(AccessKind::kWrite);
    if (lines[slot] == line && access.last_address() >> line_bits == line) [[likely]] {
      last_use[slot] = now += kTick;
    } else {
      now_ = now;
      access_lines(access, traffic);
      now = now_;
    }
  }
  now_ = now;
  totals_.stores += stores;
}

void CacheHierarchy::access_lines(const Access& access, std::vector<Access>& traffic) {
  const AccessKind kind = access.kind();
  const Level& level = kind == AccessKind::kFetch ? i1_ : d1_;
  const Line last = access.last_address() >> line_bits_;
  for (Line line = access.address() >> line_bits_; line <= last; ++line) {
    const Slot slot = level.ways > 0 ? reach_first_level(level, line, kind, traffic)
                                     : reach_last_level(line, kind, traffic);
    hints_[hint_of(kind, line)] = slot;
    const bool was_clean = !is_dirty(slot);
    dirty_[slot] |= static_cast<std::uint8_t>(kind == AccessKind::kWrite);
    if (touches_ != nullptr) {
      // The hint hides later stores to the line, so this one stands for all of it.
      const Address start = line << line_bits_;
      const bool is_long = line_bits_ > kEighthBits;
      touches_->use(kind, is_long ? start : std::max(start, access.address()),
                    start + line_size_.count - 1);
      wipe_stale_hints();
    }
    if (witness_ != nullptr) witness_->used(access, slot, was_clean && is_dirty(slot));
  }
}

void CacheHierarchy::wipe_stale_hints() {
  if (touches_ == nullptr || touches_->epoch() == hints_epoch_) return;
  hints_epoch_ = touches_->epoch();
  std::ranges::fill(hints_, 0);
}

// A line that came back to the same slot must not find its old hints.
void CacheHierarchy::vacate(Slot slot) {
  for (const AccessKind kind : {AccessKind::kRead, AccessKind::kWrite, AccessKind::kFetch}) {
    Slot& hint = hints_[hint_of(kind, lines_[slot])];
    hint = hint == slot ? 0 : hint;
  }
  dirty_[slot] = 0;
}

CacheHierarchy::Slot CacheHierarchy::reach_first_level(const Level& level, Line line,
                                                       AccessKind kind,
                                                       std::vector<Access>& traffic) {
  // This is most likely a miss, and the last level's set is then wanted next.
  for (const Slot ahead : {ll_.set_of(line), ll_.set_of(line) + ll_.ways / 2}) {
    __builtin_prefetch(&lines_[ahead]);
    __builtin_prefetch(&last_use_[ahead]);
  }
  Slot slot = find(level, line);
  if (slot == kNoSlot) {
    slot = least_recent(level, line);
    if (is_dirty(slot)) retire_first_level(slot, traffic);
    copies_[slot] = reach_last_level(line, kind, traffic);
    vacate(slot);
    lines_[slot] = line;
  }
  last_use_[slot] = now_ += kTick;
  return slot;
}

CacheHierarchy::Slot CacheHierarchy::reach_last_level(Line line, AccessKind kind,
                                                      std::vector<Access>& traffic) {
  Slot slot = find(ll_, line);
  if (slot == kNoSlot) {
    slot = least_recent(ll_, line);
    if (is_dirty(slot)) write_back(slot, traffic);
    vacate(slot);
    lines_[slot] = line;
    ++totals_.fills;
    traffic.emplace_back(kind == AccessKind::kFetch ? kind : AccessKind::kRead, line << line_bits_,
                         line_size_, space_);
  }
  last_use_[slot] = now_ += kTick;
  return slot;
}

// Hands a dirty line down: to its copy in the last level, which gets no younger, or else to memory.
void CacheHierarchy::retire_first_level(Slot slot, std::vector<Access>& traffic) {
  const Slot copy = copy_of(slot);
  if (copy == kNoSlot) {
    write_back(slot, traffic);
  } else {
    if (witness_ != nullptr && !is_dirty(copy)) witness_->handed_down(slot, copy);
    dirty_[copy] = 1;
  }
}

void CacheHierarchy::write_back(Slot slot, std::vector<Access>& traffic) {
  ++totals_.writebacks;
  traffic.emplace_back(AccessKind::kWrite, lines_[slot] << line_bits_, line_size_, space_);
  if (witness_ != nullptr) witness_->wrote_back(slot);
}

void CacheHierarchy::apply(const Event& event, std::vector<Access>& traffic) {
  if (event.kind == EventKind::kMove) {
    flush(event.address, event.length, traffic);
    drop(event.destination, event.length);
  }
  if (event.kind == EventKind::kMove || event.kind == EventKind::kUnmap) {
    drop(event.address, event.length);
  }
}

// Visits the slots whose lines lie wholly in the range, which may be far larger than the cache.
template <class Visit>
void CacheHierarchy::for_each_slot(const Level& level, Address address, Bytes length, Visit visit) {
  const std::uint64_t skipped = -address % line_size_.count;
  if (length.count < skipped) return;
  const Line first = (address >> line_bits_) + (skipped > 0 ? 1 : 0);
  const std::uint64_t count = (length.count - skipped) >> line_bits_;
  for (std::uint64_t i = 0; i < std::min<std::uint64_t>(count, level.sets); ++i) {
    const Slot set = level.set_of(first + i);
    for (Slot slot = set; slot < set + level.ways; ++slot) {
      if (lines_[slot] - first < count) visit(slot);
    }
  }
}

void CacheHierarchy::flush(Address address, Bytes length, std::vector<Access>& traffic) {
  std::vector<Slot> dirty_slots;
  for (const Level& level : {d1_, ll_}) {
    for_each_slot(level, address, length, [&](Slot slot) {
      if (is_dirty(slot)) dirty_slots.push_back(slot);
    });
  }
  // Of a line's two copies, the last level's has been dirty for longer.
  std::ranges::sort(dirty_slots, {}, [&](Slot slot) { return std::pair(lines_[slot], ~slot); });
  Line previous = kNoLine;
  for (const Slot slot : dirty_slots) {
    if (std::exchange(previous, lines_[slot]) != lines_[slot]) write_back(slot, traffic);
  }
}

void CacheHierarchy::drop(Address address, Bytes length) {
  for (const Level& level : {i1_, d1_, ll_}) {
    for_each_slot(level, address, length, [&](Slot slot) {
      vacate(slot);
      lines_[slot] = kNoLine;
      last_use_[slot] = 0;
    });
  }
}

FilterTotals CacheHierarchy::totals() const {
  FilterTotals totals = totals_;
  for (Slot slot = 0; slot < lines_.size(); ++slot) {
    if (!is_dirty(slot)) continue;
    // A line that is dirty at both levels counts once.
    const Slot copy = find(ll_, lines_[slot]);
    if (copy == slot || copy == kNoSlot || !is_dirty(copy)) ++totals.still_dirty_lines;
  }
  return totals;
}

}  // namespace pagegrind
