#include "sim/cache/hierarchy.h"

#include <algorithm>
#include <bit>
#include <cstring>
#include <utility>

namespace pagegrind {
namespace {

// Time stamps leave room for a way's number, so that the least of their sums also names the way.
constexpr std::uint64_t kTick = 1024;  // the most ways that parse_geometry() allows

// A byte that tells most lines of one set apart. The processor compares a group of them at once.
std::uint8_t print_of(std::uint64_t line) {
  return static_cast<std::uint8_t>(line * 0x9e3779b97f4a7c15 >> 56);
}
constexpr std::uint32_t kGroup = 16;
using PrintGroup [[gnu::vector_size(kGroup)]] = std::uint8_t;

// Halving keeps the comparisons from waiting for each other.
template <std::uint32_t kFirst, std::uint32_t kCount>
std::uint64_t least_stamp(const std::uint64_t* stamps) {
  if constexpr (kCount == 1) {
    return stamps[kFirst] + kFirst;
  } else {
    return std::min(least_stamp<kFirst, kCount / 2>(stamps),
                    least_stamp<kFirst + kCount / 2, kCount / 2>(stamps));
  }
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
      hints_(kHintedKeys >> line_bits_),
      touches_(touches) {
  last_use_.resize(lines_.size());
  dirty_.resize(lines_.size());
  prints_.resize(lines_.size());
  copies_.resize(ll_.first);
}

CacheHierarchy::Level CacheHierarchy::add_level(const std::optional<CacheShape>& shape) {
  if (!shape) return {};
  const Level level{static_cast<Slot>(lines_.size()), shape->ways,
                    static_cast<std::uint32_t>(shape->sets())};
  // A search may look a group past its set, and must not meet the next level there.
  lines_.resize(level.end() + kGroup, kNoLine);
  return level;
}

CacheHierarchy::Slot CacheHierarchy::find(const Level& level, Line line) const {
  const Slot set = level.set_of(line);
  for (Slot group = set; group < set + level.ways; group += kGroup) {
    PrintGroup prints;
    std::memcpy(&prints, &prints_[group], kGroup);
    const auto halves = std::bit_cast<std::array<std::uint64_t, 2>>(prints == print_of(line));
    // Bit 0 of each byte stands for a slot of the first half, and bit 1 for one of the second.
    constexpr std::uint64_t kLowBits = 0x0101010101010101;
    for (auto alike = (halves[0] & kLowBits) | (halves[1] & kLowBits << 1); alike != 0;
         alike &= alike - 1) {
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
  const std::uint64_t* const stamps = &last_use_[set];
  std::uint64_t least = UINT64_MAX;
  std::uint32_t way = 0;
  for (; way + 8 <= level.ways; way += 8)
    least = std::min(least, least_stamp<0, 8>(stamps + way) + way);
  for (; way < level.ways; ++way) least = std::min(least, stamps[way] + way);
  return set + static_cast<Slot>(least % kTick);
}

CacheHierarchy::Slot CacheHierarchy::copy_of(Slot slot) const {
  return lines_[copies_[slot]] == lines_[slot] ? copies_[slot] : find(ll_, lines_[slot]);
}

[[gnu::flatten]] void CacheHierarchy::access(std::span<const PackedAccess> accesses,
                                             std::vector<Access>& traffic) {
  wipe_stale_hints();
  const PackedAccess* const end = accesses.data() + accesses.size();
  for (const PackedAccess* next = accesses.data(); (next = take_hits(next, end)) != end; ++next) {
    access_lines(*next, traffic);
  }
}

// The hottest loop of a capture. Its locals can stay in registers, as members could not. The last
// few accesses are left to the caller, like the first that its hint misses. So is one that crosses
// into another line, since its key is that of its last byte.
const PackedAccess* CacheHierarchy::take_hits(const PackedAccess* next, const PackedAccess* end) {
  const Slot* const hints = hints_.data();
  const Line* const lines = lines_.data();
  std::uint64_t* const last_use = last_use_.data();
  const int line_bits = line_bits_;
  std::uint64_t now = now_;
  const auto take_hit = [&] {
    const Slot slot = hints[next->key() % kHintedKeys >> line_bits];
    if (lines[slot] != next->address() >> line_bits) [[unlikely]]
      return false;
    last_use[slot] = now += kTick;
    ++next;
    return true;
  };
  while (end - next >= 4 && take_hit() && take_hit() && take_hit() && take_hit()) continue;
  now_ = now;
  return next;
}

void CacheHierarchy::access_lines(const PackedAccess& access, std::vector<Access>& traffic) {
  const AccessKind kind = access.kind();
  const AccessKind loading = kind == AccessKind::kFetch ? kind : AccessKind::kRead;
  const Level& level = kind == AccessKind::kFetch ? i1_ : d1_;
  if (touches_ != nullptr) touches_->expect(access.address());
  const Line last = access.last_address() >> line_bits_;
  for (Line line = access.address() >> line_bits_; line <= last; ++line) {
    Slot slot = hint_of(loading, line);
    if (lines_[slot] != line) {
      slot = level.ways > 0 ? reach_first_level(level, line, loading, traffic)
                            : reach_last_level(line, loading, traffic);
    }
    last_use_[slot] = now_ += kTick;
    hint_of(kind, line) = hint_of(loading, line) = slot;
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

// Hints name only the slots of the level that an access reaches first.
void CacheHierarchy::replace(Slot slot, Line line) {
  // A line that comes back to the same slot must not find its old hints.
  const bool is_i1 = slot < i1_.end();
  const bool is_last = slot >= ll_.first;
  if (is_last ? i1_.ways == 0 : is_i1) hint_of(AccessKind::kFetch, lines_[slot]) = 0;
  if (is_last ? d1_.ways == 0 : !is_i1) {
    hint_of(AccessKind::kRead, lines_[slot]) = 0;
    hint_of(AccessKind::kWrite, lines_[slot]) = 0;
  }
  lines_[slot] = line;
  prints_[slot] = print_of(line);
  dirty_[slot] = 0;
}

CacheHierarchy::Slot CacheHierarchy::reach_first_level(const Level& level, Line line,
                                                       AccessKind kind,
                                                       std::vector<Access>& traffic) {
  // This is most likely a miss, and the last level's set is then wanted next.
  __builtin_prefetch(&prints_[ll_.set_of(line)]);
  for (const Slot ahead : {ll_.set_of(line), ll_.set_of(line) + ll_.ways / 2}) {
    __builtin_prefetch(&lines_[ahead]);
    __builtin_prefetch(&last_use_[ahead]);
  }
  Slot slot = find(level, line);
  if (slot == kNoSlot) {
    slot = least_recent(level, line);
    if (is_dirty(slot)) retire_first_level(slot, traffic);
    copies_[slot] = reach_last_level(line, kind, traffic);
    last_use_[copies_[slot]] = now_ += kTick;
    replace(slot, line);
  }
  return slot;
}

CacheHierarchy::Slot CacheHierarchy::reach_last_level(Line line, AccessKind kind,
                                                      std::vector<Access>& traffic) {
  Slot slot = find(ll_, line);
  if (slot == kNoSlot) {
    slot = least_recent(ll_, line);
    if (is_dirty(slot)) write_back(slot, traffic);
    replace(slot, line);
    ++totals_.fills;
    traffic.emplace_back(kind, line << line_bits_, line_size_, space_);
  }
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
      replace(slot, kNoLine);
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
