// Which parts of a block each level of detail covers.
#pragma once

#include <vector>

#include "sim/trace/trace.h"

namespace pagegrind {

// A reader skips the kinds beyond it, which a later release wrote.
inline constexpr EventKind kLastEventKind = EventKind::kFree;

constexpr Detail detail_of(EventKind kind) {
  if (kind <= EventKind::kProcessEnd) return Detail::kAccesses;
  return kind == EventKind::kAllocate || kind == EventKind::kFree ? Detail::kSites
                                                                  : Detail::kKernel;
}

inline void reduce_to(Detail detail, TraceBlock& block) {
  if (detail == Detail::kSites) return;
  std::erase_if(block.events, [&](const Event& event) { return detail_of(event.kind) > detail; });
  block.access_sites.clear();
  block.touch_sites.clear();
  if (detail == Detail::kAccesses) block.touches.clear();
}

}  // namespace pagegrind
