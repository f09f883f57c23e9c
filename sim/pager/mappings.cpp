#include "sim/pager/mappings.h"

#include <tuple>
#include <vector>

namespace pagegrind {
namespace {

// The kernel joins such neighbours, so a heap that grows in steps is one mapping.
bool continues(const Mapping& lower, const Mapping& upper) {
  const auto nature = [](const Mapping& mapping) {
    return std::tie(mapping.file, mapping.flags, mapping.pattern, mapping.inheritance,
                    mapping.locked);
  };
  const bool grows = upper.has(MapFlags::kHeap | MapFlags::kStack);
  return lower.end == upper.start && nature(lower) == nature(upper) &&
         (lower.file == kNoFile || lower.offset_of(lower.end) == upper.offset) &&
         (grows || lower.serial == upper.serial);
}

void follow(Advice advice, Mapping& mapping) {
  if (advice == Advice::kNormal || advice == Advice::kRandom || advice == Advice::kSequential) {
    mapping.pattern = advice;
  } else if (advice == Advice::kLock || advice == Advice::kUnlock) {
    mapping.locked = advice == Advice::kLock;
  } else if (advice >= Advice::kDontFork && advice <= Advice::kWipeOnFork) {
    mapping.inheritance = advice;
  }
}

}  // namespace

void Mappings::apply(const Event& event) {
  const SpaceId space = event.space;
  const Address start = event.address;
  const Address end = end_of(start, event.length);
  const auto change = [&](auto how) {
    for (Mapping& mapping : take(space, start, end)) {
      how(mapping);
      add(space, mapping);
    }
  };
  switch (event.kind) {
    case EventKind::kMap:
      take(space, start, end);
      return add(space,
                 {start, end, event.file, event.offset, event.flags, event.site, ++serials_});
    case EventKind::kRemove:
      take(space, start, end);
      return;
    case EventKind::kProcessEnd:
      take(space, 0, UINT64_MAX);
      return;
    case EventKind::kMove: {
      const std::vector<Mapping> moving = take(space, start, end);
      take(space, event.destination, end_of(event.destination, event.length));
      for (Mapping mapping : moving) {
        mapping.start += event.destination - start;
        mapping.end += event.destination - start;
        add(space, mapping);
      }
      return;
    }
    case EventKind::kProtect:
      return change([&](Mapping& mapping) {
        mapping.flags &= ~MapFlags::kProtection;
        mapping.flags |= event.flags & MapFlags::kProtection;
      });
    case EventKind::kAdvise:
      return change([&](Mapping& mapping) { follow(static_cast<Advice>(event.number), mapping); });
    case EventKind::kFork:
      return fork(space, SpaceId{event.number});
    default:
      return;
  }
}

const Mapping* Mappings::find(SpaceId space, Address address) const {
  const auto next = by_end_.upper_bound({space, address});
  const bool holds =
      next != by_end_.end() && next->first.first == space && next->second.start <= address;
  return holds ? &next->second : nullptr;
}

void Mappings::add(SpaceId space, const Mapping& mapping) {
  if (mapping.start >= mapping.end) return;
  take(space, mapping.start, mapping.end);
  Mapping joined = mapping;
  if (const auto below = by_end_.find({space, joined.start});
      below != by_end_.end() && continues(below->second, joined)) {
    joined = below->second;
    joined.end = mapping.end;
    by_end_.erase(below);
  }
  if (const Mapping* above = find(space, joined.end);
      above != nullptr && continues(joined, *above)) {
    joined.end = above->end;
    joined.serial = above->serial;
  }
  by_end_[{space, joined.end}] = joined;
}

void Mappings::cut_at(SpaceId space, Address address) {
  const Mapping* whole = find(space, address);
  if (whole == nullptr || whole->start == address) return;
  Mapping lower = *whole;
  Mapping& upper = by_end_[{space, lower.end}];
  upper.offset = upper.offset_of(address);
  upper.start = lower.end = address;
  by_end_[{space, address}] = lower;
}

std::vector<Mapping> Mappings::take(SpaceId space, Address start, Address end) {
  std::vector<Mapping> taken;
  if (start >= end) return taken;
  cut_at(space, start);
  cut_at(space, end);
  for_each(space, start, end, [&](const Mapping& mapping) { taken.push_back(mapping); });
  for (const Mapping& mapping : taken) by_end_.erase({space, mapping.end});
  return taken;
}

void Mappings::fork(SpaceId parent, SpaceId child) {
  std::vector<Mapping> inherited;
  for_each(parent, 0, UINT64_MAX, [&](const Mapping& mapping) {
    if (mapping.inheritance != Advice::kDontFork) inherited.push_back(mapping);
  });
  for (Mapping& mapping : inherited) {
    mapping.locked = false;
    add(child, mapping);
  }
}

}  // namespace pagegrind
