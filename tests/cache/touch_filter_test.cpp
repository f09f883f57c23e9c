#include "sim/cache/touch_filter.h"

#include <gtest/gtest.h>

#include <map>

#include "sim/base/random.h"
#include "sim/cache/hierarchy.h"

namespace pagegrind::test {
namespace {

constexpr std::uint64_t kTouchPage = kTouchPageSize.count;

// Half of them go to a few hot pages. No two in a row look like one instruction's read and write.
std::vector<Access> random_uses(RandomSource& random, std::size_t count, std::uint64_t pages) {
  std::vector<Access> uses;
  while (uses.size() < count) {
    const Address address = random.below((random.chance(0.5) ? 4 : pages) * kTouchPage);
    if (!uses.empty() && uses.back().address() == address) continue;
    uses.emplace_back(static_cast<AccessKind>(random.below(3)), address, Bytes{1 + address % 16});
  }
  return uses;
}

struct FilteredTouches {
  // How many touches the use causes.
  std::size_t use(AccessKind kind, Address address) {
    const std::size_t before = touches.size();
    filter.use(kind, address, address);
    return touches.size() - before;
  }

  std::vector<Touch> touches;
  TouchFilter filter{touches, false};
};

TEST(TouchFilter, AUseIsLeftOutOnlyIfItsPageWasTouchedLately) {
  for (const auto& [pages, window] : {std::pair{300, 128}, {2000, 500}, {20'000, 1024}}) {
    RandomSource random(pages);
    FilteredTouches subject;
    std::map<Address, std::size_t> latest;  // by page, a count of the touches so far
    for (const Access& access : random_uses(random, 30'000, pages)) {
      const Address page = access.address() / kTouchPage;
      if (subject.use(AccessKind::kRead, access.address()) == 1) {
        ASSERT_EQ(subject.touches.back().address, page * kTouchPage);
        if (latest.contains(page)) {
          ASSERT_GT(subject.touches.size() - latest[page], 64);
        }
        latest[page] = subject.touches.size();
      }
      ASSERT_LT(subject.touches.size() - latest.at(page), window);
    }
  }
}

TEST(TouchFilter, LaterStoresJoinAWriteUntilItIsPassedOn) {
  using enum AccessKind;
  FilteredTouches subject;
  subject.use(kRead, 0x5000);
  subject.use(kWrite, 0x5000);
  subject.use(kWrite, 0x5fff);
  subject.filter.seal();
  subject.use(kWrite, 0x51ff);
  subject.use(kWrite, 0x5200);
  EXPECT_EQ(subject.touches,
            (std::vector<Touch>{
                {0x5000, {}, kRead}, {0x5000, {}, kWrite, 0x81}, {0x5000, {}, kWrite, 0x02}}));
}

TEST(TouchFilter, APageIsTouchedAgainAfterAnEventThatMayHaveTakenItAway) {
  using enum EventKind;
  for (const EventKind kind : {kUnmap, kMove, kMap, kProtect, kAdvise, kFork, kSync, kTruncate}) {
    FilteredTouches subject;
    subject.use(AccessKind::kWrite, 0x5000);
    subject.filter.apply({kOpen});
    EXPECT_EQ(subject.use(AccessKind::kWrite, 0x5000), 0);
    subject.filter.apply({kind, {}, 0x4000, Bytes{0x2000}});
    EXPECT_EQ(subject.use(AccessKind::kWrite, 0x5000), 1) << int{index_of(kind)};
  }
}

TEST(TouchFilter, ForgetsAfterAMillionInstructions) {
  FilteredTouches subject;
  subject.use(AccessKind::kRead, 0);
  for (int i = 0; i < 1024; ++i) {
    ASSERT_EQ(subject.use(AccessKind::kRead, 0), 0);
    subject.filter.pass_instructions(1024);
  }
  EXPECT_EQ(subject.use(AccessKind::kRead, 0), 1);
}

// The caches tell the filter only of what their hints miss.
TEST(TouchFilter, HearsAsMuchBehindTheCachesAsWithoutThem) {
  for (const auto& geometry : {CacheGeometry{}, *parse_geometry("none", "none", "8192,2,32"),
                               *parse_geometry("512,2,128", "512,4,128", "4096,4,128")}) {
    RandomSource random(geometry.ll.ways);
    FilteredTouches direct;
    FilteredTouches behind;
    CacheHierarchy caches(geometry, SpaceId{}, &behind.filter);
    std::vector<Access> traffic;
    for (int round = 0; round < 40; ++round) {
      const auto uses = random_uses(random, 1000, round % 2 == 0 ? 8 : 400);
      direct.filter.use(uses);
      std::vector<PackedAccess> packed;
      packed.reserve(uses.size());
      for (const Access& use : uses) packed.emplace_back(use.kind(), use.address(), use.size());
      caches.access(packed, traffic);
      const Event event{EventKind::kProtect, {}, random.below(8) * kTouchPage, kTouchPageSize};
      direct.filter.apply(event);
      behind.filter.apply(event);
    }
    EXPECT_TRUE(direct.touches == behind.touches);
  }
}

}  // namespace
}  // namespace pagegrind::test
