// The cache model written the slow and obvious way, as a check on the fast one.
#pragma once

#include <algorithm>
#include <list>
#include <map>
#include <set>
#include <vector>

#include "sim/base/access.h"
#include "sim/base/event.h"
#include "sim/cache/geometry.h"
#include "sim/cache/totals.h"

namespace pagegrind::test {

class PlainCaches {
 public:
  explicit PlainCaches(const CacheGeometry& geometry)
      : i1_{geometry.i1}, d1_{geometry.d1}, ll_{geometry.ll}, line_size_(geometry.ll.line) {}

  std::vector<Access> traffic;

  void access(const Access& access) {
    if (access.is_write()) ++stores_;
    Cache& first = access.kind() == AccessKind::kFetch ? i1_ : d1_;
    const std::uint64_t last = access.last_address() / line_size_.count;
    for (std::uint64_t line = access.address() / line_size_.count; line <= last; ++line) {
      if (!first.shape || !use(first, line)) {
        if (!use(ll_, line)) emit(access.is_write() ? AccessKind::kRead : access.kind(), line);
      }
      if (access.is_write()) (d1_.shape ? d1_ : ll_).dirty.insert(line);
    }
  }

  void apply(const Event& event) {
    if (event.kind == EventKind::kMove) {
      for (const std::uint64_t line : dirty_lines()) {
        if (inside(line, event.address, event.length)) emit(AccessKind::kWrite, line);
      }
      drop(event.destination, event.length);
    }
    drop(event.address, event.length);
  }

  FilterTotals totals() const {
    const std::uint64_t writes = std::ranges::count_if(traffic, &Access::is_write);
    return {stores_, traffic.size() - writes, writes, dirty_lines().size()};
  }

 private:
  struct Cache {
    std::optional<CacheShape> shape;
    std::map<std::uint64_t, std::list<std::uint64_t>> sets;  // most recent first
    std::set<std::uint64_t> dirty;

    std::list<std::uint64_t>& set_of(std::uint64_t line) { return sets[line % shape->sets()]; }
  };

  // Makes the line the most recent, and says whether it was there.
  bool use(Cache& cache, std::uint64_t line) {
    auto& set = cache.set_of(line);
    const bool hit = set.remove(line) > 0;
    set.push_front(line);
    if (set.size() > cache.shape->ways) {
      const std::uint64_t victim = set.back();
      set.pop_back();
      if (cache.dirty.erase(victim) > 0) {
        if (std::ranges::count(ll_.set_of(victim), victim) > 0) {
          ll_.dirty.insert(victim);
        } else {
          emit(AccessKind::kWrite, victim);
        }
      }
    }
    return hit;
  }

  bool inside(std::uint64_t line, Address address, Bytes length) const {
    return line * line_size_.count >= address &&
           (line + 1) * line_size_.count <= address + length.count;
  }

  void drop(Address address, Bytes length) {
    const auto gone = [&](std::uint64_t line) { return inside(line, address, length); };
    for (Cache* cache : {&i1_, &d1_, &ll_}) {
      for (auto& [index, set] : cache->sets) set.remove_if(gone);
      std::erase_if(cache->dirty, gone);
    }
  }

  std::set<std::uint64_t> dirty_lines() const {
    std::set<std::uint64_t> lines = d1_.dirty;
    lines.insert(ll_.dirty.begin(), ll_.dirty.end());
    return lines;
  }

  void emit(AccessKind kind, std::uint64_t line) {
    traffic.emplace_back(kind, line * line_size_.count, line_size_);
  }

  Cache i1_, d1_, ll_;
  Bytes line_size_;
  std::uint64_t stores_ = 0;
};

}  // namespace pagegrind::test
