// Turns a program's loads and stores into what reaches memory: line fills and write-backs.
// Each address space has caches of its own, which start empty.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <span>
#include <vector>

#include "sim/cache/hierarchy.h"

namespace pagegrind {

class CacheFilter {
 public:
  explicit CacheFilter(const CacheGeometry& geometry) : geometry_(geometry) {}

  // Both append to `traffic`, a whole line each, so one large access may add many.
  void access(std::span<const Access> accesses, std::vector<Access>& traffic);
  // What this appends comes before the event, which the caller passes on itself.
  void apply(const Event& event, std::vector<Access>& traffic);

  // Lines that were dirty when their process ended count as still dirty.
  FilterTotals totals() const;

 private:
  void access_space(CacheHierarchy& caches, std::span<const Access> accesses,
                    std::vector<Access>& traffic);

  CacheGeometry geometry_;
  absl::flat_hash_map<SpaceId, CacheHierarchy> spaces_;
  std::vector<PackedAccess> packed_;
  FilterTotals totals_;  // the stores, and the traffic of the spaces that have ended
};

}  // namespace pagegrind
