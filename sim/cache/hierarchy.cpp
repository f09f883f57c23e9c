#include "sim/cache/hierarchy.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <utility>

namespace pagegrind {
namespace {

constexpr CacheLayout kDefaultLayout{CacheGeometry{}};
constexpr std::uint64_t kHintedKeys = 4 * PackedAccess::kKindDistance;

// Time stamps leave room for a way's number, so that the least of their sums also names the way.
constexpr std::uint64_t kTick = 1024;  // the most ways that parse_geometry() allows
constexpr std::uint64_t kEmptyStamp = std::uint64_t{1} << 61;  // the oldest, and a normal double

// In accesses, which may have been written by another core.
constexpr int kPrefetchDistance = 128;

// A byte that tells most lines of one set apart. The processor compares a group of them at once.
std::uint8_t print_of(std::uint64_t line) {
  return static_cast<std::uint8_t>(line * 0x9e3779b97f4a7c15 >> 56);
}
constexpr std::uint32_t kGroup = CacheLayout::kGap;
using PrintGroup [[gnu::vector_size(kGroup)]] = std::uint8_t;

// These sums are in the same order if their bits are read as doubles, of which every processor
// takes the lesser without a branch, two at a time.
using WordPair [[gnu::vector_size(16)]] = std::uint64_t;
using DoublePair [[gnu::vector_size(16)]] = double;

// Halving keeps the comparisons from waiting for each other.
template <std::uint32_t kFirst, std::uint32_t kCount>
DoublePair least_sums(const std::uint64_t* stamps) {
  if constexpr (kCount == 2) {
    const WordPair pair{stamps[kFirst], stamps[kFirst + 1]};
    return std::bit_cast<DoublePair>(pair + WordPair{kFirst, kFirst + 1});
  } else {
    const DoublePair low = least_sums<kFirst, kCount / 2>(stamps);
    const DoublePair high = least_sums<kFirst + kCount / 2, kCount / 2>(stamps);
    return low < high ? low : high;
  }
}

template <std::uint32_t kCount>
std::uint64_t least_sum(const std::uint64_t* stamps) {
  const DoublePair pair = least_sums<0, kCount>(stamps);
  return std::bit_cast<std::uint64_t>(pair[0] < pair[1] ? pair[0] : pair[1]);
}

}  // namespace

CacheHierarchy::CacheHierarchy(const CacheGeometry& geometry, SpaceId space, TouchFilter* touches)
    : layout_(geometry),
      space_(space),
      lines_(layout_.slots(), kNoLine),
      stamps_(layout_.slots(), kEmptyStamp),
      prints_(layout_.slots()),
      states_(layout_.slots()),
      copies_(layout_.ll.first),
      hints_(kHintedKeys >> layout_.line_bits),
      touches_(touches),
      now_(kEmptyStamp) {}

CacheHierarchy::Slot& CacheHierarchy::hint_of(const CacheLayout& layout, AccessKind kind,
                                              Line line) {
  const Line distance = PackedAccess::key_of(kind, 0) >> layout.line_bits;
  return hints_[(line + distance) & ((kHintedKeys >> layout.line_bits) - 1)];
}

CacheHierarchy::Slot CacheHierarchy::find(const Level& level, Line line) const {
  const Slot set = level.set_of(line);
  for (std::uint32_t way = 0; way < level.ways; way += kGroup) {
    const Slot group = set + way;
    PrintGroup prints;
    std::memcpy(&prints, &prints_[group], kGroup);
    const auto halves = std::bit_cast<std::array<std::uint64_t, 2>>(prints == print_of(line));
    // Bit 0 of each byte stands for a slot of the first half, and bit 1 for one of the second.
    constexpr std::uint64_t kLowBits = 0x0101010101010101;
    const std::uint64_t second = level.ways > kGroup / 2 ? halves[1] & kLowBits << 1 : 0;
    for (auto alike = (halves[0] & kLowBits) | second; alike != 0; alike &= alike - 1) {
      const int bit = std::countr_zero(alike);
      const Slot slot = group + bit / 8 + bit % 2 * 8;
      if (lines_[slot] == line) return slot;
    }
  }
  return kNoSlot;
}

// It does not branch on what it finds, since no predictor could guess the way.
CacheHierarchy::Slot CacheHierarchy::least_recent(const Level& level, Line line) const {
  const Slot set = level.set_of(line);
  const std::uint64_t* const stamps = &stamps_[set];
  std::uint64_t least = UINT64_MAX;
  std::uint32_t way = 0;
  const auto keep_least = [&](std::uint64_t sum) { least = std::min(least, sum + way); };
  for (; way + 16 <= level.ways; way += 16) keep_least(least_sum<16>(stamps + way));
  for (; way + 8 <= level.ways; way += 8) keep_least(least_sum<8>(stamps + way));
  for (; way < level.ways; ++way) keep_least(stamps[way]);
  return set + static_cast<Slot>(least % kTick);
}

// The compiler makes two copies of all that follows. With the default caches every size is a
// constant, and a miss takes a third fewer instructions.
[[gnu::flatten]] void CacheHierarchy::access(std::span<const PackedAccess> accesses,
                                             std::vector<Access>& traffic) {
  if (layout_ == kDefaultLayout) {
    access_all(kDefaultLayout, accesses, traffic);
  } else {
    access_all(layout_, accesses, traffic);
  }
}

void CacheHierarchy::access_all(const CacheLayout& layout, std::span<const PackedAccess> accesses,
                                std::vector<Access>& traffic) {
  wipe_stale_hints();
  const PackedAccess* const end = accesses.data() + accesses.size();
  for (const auto* next = accesses.data(); (next = take_hits(layout, next, end)) != end; ++next) {
    if (next->kind() == AccessKind::kRead) {
      access_lines<AccessKind::kRead>(layout, *next, traffic);
    } else if (next->kind() == AccessKind::kWrite) {
      access_lines<AccessKind::kWrite>(layout, *next, traffic);
    } else {
      access_lines<AccessKind::kFetch>(layout, *next, traffic);
    }
  }
}

// The hottest loop of a capture. Its locals can stay in registers, as members could not. The last
// few accesses are left to the caller, like the first that its hint misses. So is one that crosses
// into another line, since its key is that of its last byte.
const PackedAccess* CacheHierarchy::take_hits(const CacheLayout& layout, const PackedAccess* next,
                                              const PackedAccess* end) {
  const Slot* const hints = hints_.data();
  const Line* const lines = lines_.data();
  std::uint64_t* const stamps = stamps_.data();
  const int line_bits = layout.line_bits;
  std::uint64_t now = now_;
  const auto take_hit = [&] {
    const Slot slot = hints[next->key() % kHintedKeys >> line_bits];
    if (lines[slot] != next->address() >> line_bits) [[unlikely]] {
      return false;
    }
    stamps[slot] = now += kTick;
    ++next;
    return true;
  };
  while (end - next >= 4 && take_hit() && take_hit() && take_hit() && take_hit()) {
    __builtin_prefetch(next + kPrefetchDistance);
  }
  now_ = now;
  return next;
}

template <AccessKind kKind>
void CacheHierarchy::access_lines(const CacheLayout& layout, const PackedAccess& access,
                                  std::vector<Access>& traffic) {
  constexpr AccessKind kLoading = kKind == AccessKind::kFetch ? kKind : AccessKind::kRead;
  const Level& level = kKind == AccessKind::kFetch ? layout.i1 : layout.d1;
  if (touches_ != nullptr) touches_->expect(access.address());
  Line line = access.address() >> layout.line_bits;
  do {
    Slot slot = hint_of(layout, kLoading, line);
    if (lines_[slot] != line) {
      slot = level.ways > 0 ? reach_first_level(layout, level, line, kLoading, traffic)
                            : reach_last_level(layout, line, kLoading, traffic);
    }
    stamps_[slot] = now_ += kTick;
    hint_of(layout, kKind, line) = hint_of(layout, kLoading, line) = slot;
    const bool dirties = kKind == AccessKind::kWrite && !is_dirty(slot);
    if (kKind == AccessKind::kWrite) states_[slot] = State::kDirty;
    if (touches_ != nullptr) {
      // The hint hides later stores to the line, so this one stands for all of it.
      const Address start = line << layout.line_bits;
      const bool is_long = layout.line_bits > kEighthBits;
      touches_->use(kKind, is_long ? start : std::max(start, access.address()),
                    start + layout.line_size().count - 1);
      wipe_stale_hints();
    }
    if (witness_ != nullptr) witness_->used(access, slot, dirties);
  } while (line++ != access.last_address() >> layout.line_bits);
}

void CacheHierarchy::wipe_stale_hints() {
  if (touches_ == nullptr || touches_->epoch() == hints_epoch_) return;
  hints_epoch_ = touches_->epoch();
  std::ranges::fill(hints_, 0);
}

// Hints name only the slots of the level that an access reaches first.
void CacheHierarchy::replace(const CacheLayout& layout, const Level& level, Slot slot, Line line) {
  const auto is_first_for = [&](const Level& own) {
    return level.first == (own.ways > 0 ? own : layout.ll).first;
  };
  // A line that comes back to the same slot must not find its old hints.
  if (is_first_for(layout.i1)) hint_of(layout, AccessKind::kFetch, lines_[slot]) = 0;
  if (is_first_for(layout.d1)) {
    hint_of(layout, AccessKind::kRead, lines_[slot]) = 0;
    hint_of(layout, AccessKind::kWrite, lines_[slot]) = 0;
  }
  lines_[slot] = line;
  prints_[slot] = Print{print_of(line)};
  states_[slot] = State::kClean;
}

CacheHierarchy::Slot CacheHierarchy::reach_first_level(const CacheLayout& layout,
                                                       const Level& level, Line line,
                                                       AccessKind kind,
                                                       std::vector<Access>& traffic) {
  // This is most likely a miss, and the last level's set is then wanted next.
  const Slot below = layout.ll.set_of(line);
  __builtin_prefetch(&prints_[below]);
  __builtin_prefetch(&lines_[below]);
  __builtin_prefetch(&stamps_[below]);
  __builtin_prefetch(&lines_[below] + layout.ll.ways / 2);
  __builtin_prefetch(&stamps_[below] + layout.ll.ways / 2);
  Slot slot = find(level, line);
  if (slot != kNoSlot) return slot;
  slot = least_recent(level, line);
  if (kind != AccessKind::kFetch && is_dirty(slot)) retire_first_level(layout, slot, traffic);
  const Slot copy = reach_last_level(layout, line, kind, traffic);
  stamps_[copy] = now_ += kTick;
  if (kind != AccessKind::kFetch) copies_[slot] = copy;
  replace(layout, level, slot, line);
  return slot;
}

CacheHierarchy::Slot CacheHierarchy::reach_last_level(const CacheLayout& layout, Line line,
                                                      AccessKind kind,
                                                      std::vector<Access>& traffic) {
  Slot slot = find(layout.ll, line);
  if (slot != kNoSlot) return slot;
  slot = least_recent(layout.ll, line);
  if (is_dirty(slot)) write_back(layout, slot, traffic);
  replace(layout, layout.ll, slot, line);
  ++totals_.fills;
  traffic.emplace_back(kind, line << layout.line_bits, layout.line_size(), space_);
  return slot;
}

// Hands a dirty line down: to its copy in the last level, which gets no younger, or else to memory.
void CacheHierarchy::retire_first_level(const CacheLayout& layout, Slot slot,
                                        std::vector<Access>& traffic) {
  Slot copy = copies_[slot];
  if (lines_[copy] != lines_[slot]) copy = find(layout.ll, lines_[slot]);
  if (copy == kNoSlot) return write_back(layout, slot, traffic);
  if (witness_ != nullptr && !is_dirty(copy)) witness_->handed_down(slot, copy);
  states_[copy] = State::kDirty;
}

void CacheHierarchy::write_back(const CacheLayout& layout, Slot slot,
                                std::vector<Access>& traffic) {
  ++totals_.writebacks;
  traffic.emplace_back(AccessKind::kWrite, lines_[slot] << layout.line_bits, layout.line_size(),
                       space_);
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
  const std::uint64_t skipped = -address % layout_.line_size().count;
  if (length.count < skipped) return;
  const Line first = (address >> layout_.line_bits) + (skipped > 0 ? 1 : 0);
  const std::uint64_t count = (length.count - skipped) >> layout_.line_bits;
  for (std::uint64_t i = 0; i < std::min<std::uint64_t>(count, level.sets); ++i) {
    const Slot set = level.set_of(first + i);
    for (Slot slot = set; slot < set + level.ways; ++slot) {
      if (lines_[slot] - first < count) visit(slot);
    }
  }
}

void CacheHierarchy::flush(Address address, Bytes length, std::vector<Access>& traffic) {
  std::vector<Slot> dirty_slots;
  for (const Level& level : {layout_.d1, layout_.ll}) {
    for_each_slot(level, address, length, [&](Slot slot) {
      if (is_dirty(slot)) dirty_slots.push_back(slot);
    });
  }
  // Of a line's two copies, the last level's has been dirty for longer.
  std::ranges::sort(dirty_slots, {}, [&](Slot slot) { return std::pair(lines_[slot], ~slot); });
  Line previous = kNoLine;
  for (const Slot slot : dirty_slots) {
    if (std::exchange(previous, lines_[slot]) != lines_[slot]) write_back(layout_, slot, traffic);
  }
}

void CacheHierarchy::drop(Address address, Bytes length) {
  for (const Level& level : {layout_.i1, layout_.d1, layout_.ll}) {
    for_each_slot(level, address, length, [&](Slot slot) {
      replace(layout_, level, slot, kNoLine);
      stamps_[slot] = kEmptyStamp;
    });
  }
}

FilterTotals CacheHierarchy::totals() const {
  FilterTotals totals = totals_;
  for (Slot slot = 0; slot < lines_.size(); ++slot) {
    if (!is_dirty(slot)) continue;
    // A line that is dirty at both levels counts once.
    const Slot copy = find(layout_.ll, lines_[slot]);
    if (copy == slot || copy == kNoSlot || !is_dirty(copy)) ++totals.still_dirty_lines;
  }
  return totals;
}

}  // namespace pagegrind
