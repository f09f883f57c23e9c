#include <gtest/gtest.h>

#include "sim/base/random.h"
#include "tests/policy/ranked.h"

namespace pagegrind::test {
namespace {

struct LogModel : RankedModel {
  explicit LogModel(std::size_t length) : window(length) {}

  std::size_t window;
  Queue log;
  std::map<int, std::size_t> last_use;
  std::map<int, std::size_t> entries;  // in the log, at the latest eviction

  void on_hit(const Step& step) override {
    log.push_back(step.page);
    if (log.size() > window) log.pop();
    last_use[step.page] = world->now;
  }
  void on_fault(const Step& step) override { on_hit(step); }
  void on_load(const Step& /*step*/) override {}
  void on_unmap(int page) override { std::ranges::replace(log, page, -1); }
  int evict(const Step& incoming) override {
    entries.clear();
    for (const int page : log) ++entries[page];
    return RankedModel::evict(incoming);
  }
  Rank rank(int page) override { return {entries[page], last_use[page]}; }
};

// With their counts; evicted pages are in brackets.
TEST(Log, CountsPagesWhileTheyAreOutOfMemory) {
  EXPECT_EQ(victims("log", 2,
                    "a a b "  // a2 b1
                    "c "      // a2 c1 (b1)
                    "b "      // a2 b2 (c1)
                    "d"),
            "b c a");
}

TEST(Log, ForgetsReferencesThatLeaveTheWindow) {
  EXPECT_EQ(victims("log:window=6", 2, "a a a b b c"), "b");
  EXPECT_EQ(victims("log:window=5", 2, "a a a b b c"), "a");
}

TEST(Log, TakesThePapersWindowFromAHotness) {
  RandomSource random(1);
  Steps steps(5000);
  for (Step& step : steps) step.page = static_cast<int>(random.below(20));
  const auto faults = [&](std::string_view policy) {
    return simulate(policy, Frames{10}, steps).faults;
  };
  EXPECT_EQ(faults("log:hotness=0.4"), faults("log:window=363"));
  EXPECT_NE(faults("log:hotness=0.4"), faults("log:window=362"));
  EXPECT_NE(faults("log:hotness=0.4"), faults("log:window=364"));
  EXPECT_EQ(faults("log:hotness=1e-300"), faults("log:window=1"));
  EXPECT_EQ(faults("log:hotness=0.999999999999999"), faults("log"));
}

TEST(Log, FollowsItsModel) {
  expect_like<LogModel>("log", SIZE_MAX);
  expect_like<LogModel>("log:window=1", 1U);
  expect_like<LogModel>("log:window=7", 7U);
  expect_like<LogModel>("log:window=60", 60U);
}

}  // namespace
}  // namespace pagegrind::test
