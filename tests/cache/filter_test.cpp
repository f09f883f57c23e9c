#include "sim/cache/filter.h"

#include <gtest/gtest.h>

#include <array>

#include "sim/base/random.h"
#include "tests/cache/plain_caches.h"

namespace pagegrind::test {
namespace {

using enum AccessKind;
using Accesses = std::vector<Access>;

Access line(AccessKind kind, std::uint64_t number, SpaceId space = {}) {
  return {kind, number * 64, Bytes{64}, space};
}

Accesses filtered(CacheFilter& filter, const Accesses& accesses) {
  Accesses traffic;
  filter.access(accesses, traffic);
  return traffic;
}

TEST(CacheFilter, AStoreFillsItsLineAndIsWrittenOnlyWhenEvicted) {
  CacheFilter filter(*parse_geometry("none", "none", "128,2,64"));
  EXPECT_EQ(filtered(filter, {line(kWrite, 0), line(kFetch, 1)}),
            (Accesses{line(kRead, 0), line(kFetch, 1)}));
  EXPECT_EQ(filter.totals(), (FilterTotals{1, 2, 0, 1}));
  EXPECT_EQ(filtered(filter, {line(kRead, 2)}), (Accesses{line(kWrite, 0), line(kRead, 2)}));
  EXPECT_EQ(filter.totals(), (FilterTotals{1, 3, 1, 0}));
}

TEST(CacheFilter, ADirtyLineLeavingD1DoesNotRefreshItsCopy) {
  CacheFilter filter(*parse_geometry("64,1,64", "64,1,64", "192,3,64"));
  filtered(filter, {line(kWrite, 0), line(kFetch, 1), line(kRead, 2)});  // LL: 2 1 0*
  EXPECT_EQ(filtered(filter, {line(kRead, 3)}), (Accesses{line(kWrite, 0), line(kRead, 3)}));
}

TEST(CacheFilter, ADirtyLineWithoutACopyGoesStraightToMemory) {
  CacheFilter filter(*parse_geometry("64,1,64", "64,1,64", "64,1,64"));
  filtered(filter, {line(kWrite, 0), line(kFetch, 1)});  // D1: 0*   LL: 1
  EXPECT_EQ(filtered(filter, {line(kRead, 1)}), Accesses{line(kWrite, 0)});
}

TEST(CacheFilter, AnAccessAcrossTwoLinesFillsBoth) {
  CacheFilter filter({});
  EXPECT_EQ(filtered(filter, {{kRead, 63, Bytes{2}}}), (Accesses{line(kRead, 0), line(kRead, 1)}));
}

TEST(CacheFilter, ReachesTheLastAddress) {
  CacheFilter filter({});
  EXPECT_EQ(filtered(filter, {{kRead, UINT64_MAX}}), Accesses{line(kRead, UINT64_MAX / 64)});
}

TEST(CacheFilter, EachSpaceHasItsOwnCachesUntilItEnds) {
  constexpr SpaceId kChild{7};
  CacheFilter filter({});
  Accesses traffic = filtered(filter, {line(kRead, 0), line(kWrite, 0, kChild), line(kRead, 0)});
  filter.apply({EventKind::kProcessEnd, kChild}, traffic);
  EXPECT_EQ(traffic, (Accesses{line(kRead, 0), line(kRead, 0, kChild)}));
  EXPECT_EQ(filtered(filter, {line(kRead, 0), line(kRead, 0, kChild)}),
            Accesses{line(kRead, 0, kChild)});
  EXPECT_EQ(filter.totals(), (FilterTotals{1, 3, 0, 1}));
}

void expect_equal_to_plain(const CacheGeometry& geometry, std::uint64_t seed) {
  RandomSource random(seed);
  // Lines that are a multiple of 256 KiB apart share a set, and a hint for some kinds of access.
  const auto address = [&] { return random.below(3000) + (random.below(5) << 18); };
  CacheFilter filter(geometry);
  PlainCaches plain(geometry);
  Accesses traffic;
  for (int round = 0; round < 60; ++round) {
    Accesses accesses;
    for (std::uint64_t left = random.below(200); left > 0; --left) {
      const std::uint64_t longest = random.chance(0.9) ? 8 : random.chance(0.95) ? 300 : 10'000;
      accesses.emplace_back(static_cast<AccessKind>(random.below(3)), address(),
                            Bytes{1 + random.below(longest)});
      plain.access(accesses.back());
    }
    filter.access(accesses, traffic);
    const Event event{random.chance(0.5) ? EventKind::kUnmap : EventKind::kMove,
                      {},
                      address(),
                      Bytes{random.below(random.chance(0.9) ? 1000 : 1U << 21)},
                      address()};
    filter.apply(event, traffic);
    plain.apply(event);
    ASSERT_EQ(filter.totals(), plain.totals());
  }
  EXPECT_TRUE(traffic == plain.traffic);
}

TEST(CacheFilter, EqualsThePlainModel) {
  std::uint64_t seed = 0;
  for (const auto& [i1, d1, ll] :
       std::vector<std::array<const char*, 3>>{{"512,2,64", "512,4,64", "2048,4,64"},
                                               {"1024,8,64", "1024,8,64", "4096,16,64"},
                                               {"none", "768,3,64", "640,5,64"},
                                               {"64,1,16", "none", "2048,1,16"},
                                               {"none", "none", "4096,32,128"},
                                               {"4096,2,32", "8192,2,32", "512,2,32"},
                                               {"384,2,64", "640,2,64", "9152,11,64"},
                                               {"", "", ""}}) {
    SCOPED_TRACE(ll);
    expect_equal_to_plain(*parse_geometry(i1, d1, ll), ++seed);
  }
}

}  // namespace
}  // namespace pagegrind::test
