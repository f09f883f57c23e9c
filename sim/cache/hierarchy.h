// The caches of one address space: split first level, unified last level, LRU sets, write-allocate,
// write-back, not inclusive. A line leaves before its replacement arrives.
//
// Recency is a time stamp on each slot, and a table of hints remembers where a line was last found.
// So a hit costs one comparison and one store whichever way holds it, and only a miss searches.
//
// Each kind of access has hints of its own. A hint that holds therefore proves that the same kind
// of access has been made to that line before: a line that is written is dirty already, and a touch
// filter has heard of it. The hints are wiped when the filter wants to hear of everything again.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "sim/base/event.h"
#include "sim/cache/layout.h"
#include "sim/cache/packed_access.h"
#include "sim/cache/totals.h"
#include "sim/cache/touch_filter.h"
#include "sim/cache/witness.h"

namespace pagegrind {

class CacheHierarchy {
 public:
  // The filter, if there is one, is told of the uses of pages, hits included.
  CacheHierarchy(const CacheGeometry& geometry, SpaceId space, TouchFilter* touches = nullptr);

  void report_to(CacheWitness& witness) { witness_ = &witness; }

  // Both append what reaches memory to `traffic`, a whole line each.
  void access(std::span<const PackedAccess> accesses, std::vector<Access>& traffic);
  // An unmap drops the range's lines. A move writes its dirty ones back first, since no cache here
  // can follow a line to another address.
  void apply(const Event& event, std::vector<Access>& traffic);

  // Without the stores, which a caller can count more cheaply.
  FilterTotals totals() const;

 private:
  using Line = CacheLayout::Line;
  using Slot = CacheLayout::Slot;
  using Level = CacheLayout::Level;
  // Not plain bytes, since the compiler must assume that a store to one changes any variable.
  enum class Print : std::uint8_t {};
  enum class State : std::uint8_t { kClean, kDirty };

  static constexpr Line kNoLine = UINT64_MAX;
  static constexpr Slot kNoSlot = UINT32_MAX;

  bool is_dirty(Slot slot) const { return states_[slot] == State::kDirty; }

  // A `layout` is always layout_, but may be a constant that equals it.
  Slot& hint_of(const CacheLayout& layout, AccessKind kind, Line line);
  Slot find(const Level& level, Line line) const;
  Slot least_recent(const Level& level, Line line) const;
  void wipe_stale_hints();
  void replace(const CacheLayout& layout, const Level& level, Slot slot, Line line);
  void access_all(const CacheLayout& layout, std::span<const PackedAccess> accesses,
                  std::vector<Access>& traffic);
  const PackedAccess* take_hits(const CacheLayout& layout, const PackedAccess* next,
                                const PackedAccess* end);
  template <AccessKind kKind>
  void access_lines(const CacheLayout& layout, const PackedAccess& access,
                    std::vector<Access>& traffic);
  // These two return the slot that then holds the line. The kind is that of a fill.
  Slot reach_first_level(const CacheLayout& layout, const Level& level, Line line, AccessKind kind,
                         std::vector<Access>& traffic);
  Slot reach_last_level(const CacheLayout& layout, Line line, AccessKind kind,
                        std::vector<Access>& traffic);
  void retire_first_level(const CacheLayout& layout, Slot slot, std::vector<Access>& traffic);
  void write_back(const CacheLayout& layout, Slot slot, std::vector<Access>& traffic);
  template <class Visit>
  void for_each_slot(const Level& level, Address address, Bytes length, Visit visit);
  void flush(Address address, Bytes length, std::vector<Access>& traffic);
  void drop(Address address, Bytes length);

  CacheLayout layout_;
  SpaceId space_;
  std::vector<Line> lines_;
  std::vector<std::uint64_t> stamps_;
  std::vector<Print> prints_;
  std::vector<State> states_;
  std::vector<Slot> copies_;  // for a first-level slot, where its line was in the last level
  std::vector<Slot> hints_;
  TouchFilter* touches_;
  CacheWitness* witness_ = nullptr;
  std::uint32_t hints_epoch_ = 0;  // the filter's, when they were wiped
  std::uint64_t now_;
  FilterTotals totals_;
};

}  // namespace pagegrind
