#include <gtest/gtest.h>

#include "tests/policy/model.h"

namespace pagegrind::test {
namespace {

struct CfClockModel : Model {
  explicit CfClockModel(double fraction) : window(fraction) {}

  double window;
  Queue clock;
  std::set<int> bits;

  void on_hit(const Step& step) override { bits.insert(step.page); }
  void on_load(const Step& step) override {
    bits.insert(step.page);
    clock.push_back(step.page);
  }
  int evict(const Step& /*incoming*/) override {
    for (int i = 0; i + 1 <= frames() * window; ++i) {
      const int page = clock[i];
      if (dirty(page) || bits.contains(page)) continue;
      clock.remove(page);
      return page;
    }
    while (bits.erase(clock.front()) > 0) clock.rotate();
    return clock.pop();
  }
  void on_unmap(int page) override { clock.remove(page); }
  std::uint64_t evictions_at_scale() const override { return 4000; }
};

// Capitals are dirty, and | ends the window.
TEST(CfClock, TakesACleanPageOnlyFromItsWindow) {
  EXPECT_EQ(victims("cfclock:window=0.5", 4,
                    "A b c d "  // A* b* | c* d*
                    "e "        // b  c  | d  e*
                    "B f "      // B* d  | e* f*
                    "g "        // B* e* | f* g*
                    "h "        // e  f  | g  h*
                    "E F i "    // h* E  | F  i*
                    "j "        // F  i* | h  j*
                    "k"),
            "a c d b g e f");
}

TEST(CfClock, FollowsItsModel) {
  expect_like<CfClockModel>("cfclock", 0.25);
  expect_like<CfClockModel>("cfclock:window=0", 0.0);
  expect_like<CfClockModel>("cfclock:window=0.7", 0.7);
  expect_like<CfClockModel>("cfclock:window=1", 1.0);
}

}  // namespace
}  // namespace pagegrind::test
