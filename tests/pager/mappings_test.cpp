#include "sim/pager/mappings.h"

#include <gtest/gtest.h>

#include <array>
#include <optional>
#include <vector>

#include "sim/base/random.h"

namespace pagegrind::test {
namespace {

constexpr Address kPage = 4096;
constexpr Address kPageCount = 40;
constexpr std::uint32_t kSpaceCount = 3;

// What is true of one page of a mapping.
struct PlainPage {
  FileId file;
  std::uint64_t offset;  // 0 where there is no file
  std::uint32_t flags;
  Advice pattern = Advice::kNormal;
  Advice inheritance = Advice::kDoFork;
  bool locked = false;

  bool operator==(const PlainPage&) const = default;
};

using PlainSpace = std::vector<std::optional<PlainPage>>;

void advise(Advice advice, PlainPage& page) {
  for (const Advice each : {Advice::kNormal, Advice::kRandom, Advice::kSequential}) {
    if (advice == each) page.pattern = advice;
  }
  for (const Advice each : {Advice::kDoFork, Advice::kDontFork, Advice::kWipeOnFork}) {
    if (advice == each) page.inheritance = advice;
  }
  if (advice == Advice::kLock) page.locked = true;
  if (advice == Advice::kUnlock) page.locked = false;
}

// A table with an entry for every page.
struct PlainMappings {
  std::vector<PlainSpace> spaces{kSpaceCount, PlainSpace(kPageCount)};

  void apply(const Event& event) {
    PlainSpace& space = spaces[index_of(event.space)];
    const PlainSpace before = space;
    const Address first = event.address / kPage;
    const Address count = event.length.count / kPage;
    for (Address i = 0; i < count; ++i) change(event, i, space[first + i]);
    for (Address i = 0; event.kind == EventKind::kMove && i < count; ++i) {
      space[event.destination / kPage + i] = before[first + i];
    }
    if (event.kind == EventKind::kProcessEnd) space = PlainSpace(kPageCount);
    if (event.kind == EventKind::kFork) spaces[event.number] = inherited(space);
  }

  static void change(const Event& event, Address index, std::optional<PlainPage>& page) {
    if (event.kind == EventKind::kMap) {
      page = {event.file, event.file == kNoFile ? 0 : event.offset.count + index * kPage,
              event.flags};
    }
    if (event.kind == EventKind::kRemove || event.kind == EventKind::kMove) page.reset();
    if (!page) return;
    if (event.kind == EventKind::kProtect) page->flags = page->flags / 8 * 8 + event.flags % 8;
    if (event.kind == EventKind::kAdvise) advise(static_cast<Advice>(event.number), *page);
  }

  static PlainSpace inherited(PlainSpace space) {
    for (std::optional<PlainPage>& page : space) {
      if (page) page->locked = false;
      if (page && page->inheritance == Advice::kDontFork) page.reset();
    }
    return space;
  }
};

std::optional<PlainPage> page_at(const Mapping* mapping, Address address) {
  if (mapping == nullptr) return {};
  const std::uint64_t offset = mapping->file == kNoFile ? 0 : mapping->offset_of(address).count;
  return PlainPage{mapping->file,        offset,         mapping->flags, mapping->pattern,
                   mapping->inheritance, mapping->locked};
}

Event random_event(RandomSource& random) {
  using enum EventKind;
  constexpr std::array kKinds{kMap,     kMap,    kMap,    kMap,  kRemove, kUnmap,     kProtect,
                              kProtect, kAdvise, kAdvise, kMove, kFork,   kProcessEnd};
  constexpr std::array<std::uint32_t, 3> kRoles{0, MapFlags::kShared, MapFlags::kHeap};
  const auto below = [&](std::uint64_t bound) {
    return static_cast<std::uint32_t>(random.below(bound));
  };
  Event event{.kind = kKinds[below(kKinds.size())], .space = SpaceId{below(kSpaceCount)}};
  const Address count = below(12);
  event.length = Bytes{count * kPage};
  event.address = below(kPageCount - count + 1) * kPage;
  event.destination = below(kPageCount - count + 1) * kPage;
  event.file = FileId{below(3)};
  event.offset = Bytes{random.chance(0.5) ? event.address : 0};
  event.flags = random.chance(0.7) ? MapFlags::kRead : below(8);
  event.flags |= kRoles[below(kRoles.size())];
  event.number = event.kind == kFork ? (index_of(event.space) + 1) % kSpaceCount
                                     : below(index_of(Advice::kWipeOnFork) + 1);
  return event;
}

void expect_same_space(const Mappings& mappings, SpaceId space, const PlainSpace& plain) {
  PlainSpace found;
  for (Address page = 0; page < kPageCount; ++page) {
    found.push_back(page_at(mappings.find(space, page * kPage + kPage - 1), page * kPage));
  }
  EXPECT_TRUE(found == plain);

  PlainSpace visited;
  mappings.for_each(space, 0, UINT64_MAX, [&](const Mapping& mapping) {
    EXPECT_GE(mapping.start, visited.size() * kPage);
    visited.resize(mapping.start / kPage);
    for (Address at = mapping.start; at < mapping.end; at += kPage) {
      visited.push_back(page_at(&mapping, at));
    }
  });
  visited.resize(kPageCount);
  EXPECT_TRUE(visited == plain);
}

std::size_t count_mappings(const Mappings& mappings) {
  std::size_t count = 0;
  mappings.for_each({}, 0, UINT64_MAX, [&](const Mapping& /*mapping*/) { ++count; });
  return count;
}

Event event_on(EventKind kind, Address page, std::uint64_t pages, std::uint32_t flags) {
  return {.kind = kind, .address = page * kPage, .length = Bytes{pages * kPage}, .flags = flags};
}

TEST(Mappings, AgreeWithATableOfEveryPage) {
  RandomSource random(1);
  Mappings mappings;
  PlainMappings plain;
  for (int step = 0; step < 3000 && !HasFailure(); ++step) {
    SCOPED_TRACE(step);
    const Event event = random_event(random);
    // A child's space is new.
    if (event.kind == EventKind::kFork)
      mappings.apply({EventKind::kProcessEnd, SpaceId{event.number}});
    mappings.apply(event);
    plain.apply(event);
    for (std::uint32_t space = 0; space < kSpaceCount; ++space) {
      expect_same_space(mappings, SpaceId{space}, plain.spaces[space]);
    }
  }
}

TEST(Mappings, PiecesJoinAgainAndAHeapGrowsAsOne) {
  Mappings mappings;
  mappings.apply(event_on(EventKind::kMap, 0, 9, MapFlags::kRead));
  mappings.apply(event_on(EventKind::kProtect, 3, 3, MapFlags::kWrite));
  EXPECT_EQ(count_mappings(mappings), 3U);
  mappings.apply(event_on(EventKind::kProtect, 3, 3, MapFlags::kRead));
  EXPECT_EQ(count_mappings(mappings), 1U);

  mappings.apply(event_on(EventKind::kMap, 9, 1, MapFlags::kRead));
  EXPECT_EQ(count_mappings(mappings), 2U) << "another call's mapping keeps its own call site";
  mappings.apply(event_on(EventKind::kMap, 20, 2, MapFlags::kHeap));
  mappings.apply(event_on(EventKind::kMap, 22, 2, MapFlags::kHeap));
  EXPECT_EQ(count_mappings(mappings), 3U);
}

TEST(Mappings, ARangeMayRunPastTheEndOfTheAddressSpace) {
  Mappings mappings;
  mappings.apply(event_on(EventKind::kMap, 1, 4, MapFlags::kRead));
  mappings.apply({.kind = EventKind::kRemove, .address = 2 * kPage, .length = Bytes{UINT64_MAX}});
  EXPECT_NE(mappings.find({}, kPage), nullptr);
  EXPECT_EQ(mappings.find({}, 2 * kPage), nullptr);
}

}  // namespace
}  // namespace pagegrind::test
