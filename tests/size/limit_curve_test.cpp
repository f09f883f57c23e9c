#include "sim/size/limit_curve.h"

#include <gtest/gtest.h>

#include <functional>
#include <random>

namespace pagegrind::test {
namespace {

constexpr double kAllowed = 0.05;
constexpr double kCloseness = 0.03;

// Searches a made-up program, which works at the limits that pass the test.
LimitCurve searched(std::uint64_t peak, std::uint64_t pinned,
                    const std::function<bool(std::uint64_t)>& works) {
  LimitCurve curve({.limit = Pages{peak}}, Pages{pinned});
  std::vector<Pages> limits = curve.ladder();
  do {
    for (const Pages limit : limits) {
      curve.add({.limit = limit, .slowdown = works(limit.count) ? 0.01 : 0.5});
    }
    limits = curve.next_limits(kAllowed, kCloseness);
  } while (!limits.empty());
  return curve;
}

TEST(LimitCurve, FindsAnyThresholdWhateverIsSaidToBePinned) {
  std::mt19937_64 random(1);
  for (int round = 0; round < 3000; ++round) {
    const std::uint64_t scale = std::uint64_t{2} << random() % 27;
    const std::uint64_t peak = 1 + random() % scale;
    const std::uint64_t threshold = 1 + ((random() % peak) >> round % 3 * 5);
    const std::uint64_t pinned = round % 2 == 0 ? random() % (peak + 1) : 0;
    SCOPED_TRACE(testing::Message() << peak << " " << threshold << " " << pinned);
    const LimitCurve curve =
        searched(peak, pinned, [&](std::uint64_t limit) { return limit >= threshold; });
    const std::uint64_t answer = curve.lowest_within(kAllowed).limit.count;
    ASSERT_GE(answer, threshold);
    ASSERT_LE(answer - threshold, std::max<std::uint64_t>(64, answer * 3 / 100));
    ASSERT_LE(curve.trials().size(), 24U);
  }
}

TEST(LimitCurve, DoesNotEndInADip) {
  // A bisection would try 50,000 first, and go on below it.
  const LimitCurve curve = searched(100'000, 0, [](std::uint64_t limit) {
    return limit >= 75'000 || (limit >= 30'000 && limit <= 60'000);
  });
  const Pages answer = curve.lowest_within(kAllowed).limit;
  EXPECT_GE(answer, Pages{75'000});
  EXPECT_LE(answer, Pages{77'400});
}

TEST(LimitCurve, AKillFailsHoweverSmallTheSlowdownWas) {
  LimitCurve curve({.limit = Pages{1000}}, {});
  curve.add({.limit = Pages{900}, .slowdown = 0.2});
  curve.add({.limit = Pages{800}, .ending = Ending::kKilled});
  curve.add({.limit = Pages{700}});
  EXPECT_EQ(curve.lowest_within(0.1).limit, Pages{1000});
  EXPECT_EQ(curve.lowest_within(0.2).limit, Pages{900});
}

}  // namespace
}  // namespace pagegrind::test
