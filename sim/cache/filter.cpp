#include "sim/cache/filter.h"

#include <algorithm>

namespace pagegrind {

void CacheFilter::access(std::span<const Access> accesses, std::vector<Access>& traffic) {
  for (auto run = accesses.begin(); run != accesses.end();) {
    const SpaceId space = run->space();
    const auto end = std::find_if(run, accesses.end(),
                                  [&](const Access& access) { return access.space() != space; });
    access_space(spaces_.try_emplace(space, geometry_, space).first->second, {run, end}, traffic);
    run = end;
  }
}

void CacheFilter::access_space(CacheHierarchy& caches, std::span<const Access> accesses,
                               std::vector<Access>& traffic) {
  packed_.clear();
  for (const Access& access : accesses) {
    totals_.stores += access.is_write() ? 1 : 0;
    for_each_page(access, [&](Address first, Address last) {
      packed_.emplace_back(access.kind(), first, Bytes{last - first + 1});
    });
  }
  caches.access(packed_, traffic);
}

void CacheFilter::apply(const Event& event, std::vector<Access>& traffic) {
  const auto space = spaces_.find(event.space);
  if (space == spaces_.end()) return;
  space->second.apply(event, traffic);
  if (event.kind == EventKind::kProcessEnd) {
    totals_ += space->second.totals();
    spaces_.erase(space);
  }
}

FilterTotals CacheFilter::totals() const {
  FilterTotals totals = totals_;
  for (const auto& [space, caches] : spaces_) totals += caches.totals();
  return totals;
}

}  // namespace pagegrind
