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

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "sim/base/event.h"
#include "sim/cache/geometry.h"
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
  using Line = std::uint64_t;  // an address without its offset bits
  using Slot = std::uint32_t;  // one way of one set, numbered through all the caches

  static constexpr Line kNoLine = UINT64_MAX;
  static constexpr Slot kNoSlot = UINT32_MAX;
  static constexpr std::uint64_t kHintedKeys = 4 * PackedAccess::kKindDistance;

  // A cache's share of the slots; it has no ways if it is absent.
  struct Level {
    Slot first = 0;
    std::uint32_t ways = 0;
    std::uint32_t sets = 1;

    Slot set_of(Line line) const {
      const bool is_power_of_two = (sets & (sets - 1)) == 0;
      return first + static_cast<Slot>(is_power_of_two ? line & (sets - 1) : line % sets) * ways;
    }
    Slot end() const { return first + sets * ways; }
  };

  Slot& hint_of(AccessKind kind, Line line) {
    return hints_[PackedAccess::key_of(kind, line << line_bits_) % kHintedKeys >> line_bits_];
  }
  bool is_dirty(Slot slot) const { return dirty_[slot] != 0; }

  Level add_level(const std::optional<CacheShape>& shape);
  Slot find(const Level& level, Line line) const;
  Slot least_recent(const Level& level, Line line) const;
  Slot copy_of(Slot slot) const;
  void wipe_stale_hints();
  void replace(Slot slot, Line line);
  const PackedAccess* take_hits(const PackedAccess* next, const PackedAccess* end);
  void access_lines(const PackedAccess& access, std::vector<Access>& traffic);
  // These two return the slot that then holds the line. The kind is that of a fill.
  Slot reach_first_level(const Level& level, Line line, AccessKind kind,
                         std::vector<Access>& traffic);
  Slot reach_last_level(Line line, AccessKind kind, std::vector<Access>& traffic);
  void retire_first_level(Slot slot, std::vector<Access>& traffic);
  void write_back(Slot slot, std::vector<Access>& traffic);
  template <class Visit>
  void for_each_slot(const Level& level, Address address, Bytes length, Visit visit);
  void flush(Address address, Bytes length, std::vector<Access>& traffic);
  void drop(Address address, Bytes length);

  SpaceId space_;
  Bytes line_size_;
  int line_bits_;
  std::vector<Line> lines_;
  std::vector<std::uint64_t> last_use_;  // 0 in an empty slot, which is therefore taken first
  std::vector<std::uint8_t> prints_;
  std::vector<std::uint8_t> dirty_;
  std::vector<Slot> copies_;  // for a first-level slot, where its line was in the last level
  Level i1_, d1_, ll_;
  std::vector<Slot> hints_;
  TouchFilter* touches_;
  CacheWitness* witness_ = nullptr;
  std::uint32_t hints_epoch_ = 0;  // the filter's, when they were wiped
  std::uint64_t now_ = 0;
  FilterTotals totals_;
};

}  // namespace pagegrind
