#include <gtest/gtest.h>

#include "tests/policy/model.h"

namespace pagegrind::test {
namespace {

struct AdLruModel : Model {
  explicit AdLruModel(double fraction) : min_cold(fraction) {}

  double min_cold;
  Queue cold, hot;
  std::set<int> bits;

  void on_hit(const Step& step) override {
    cold.remove(step.page);
    hot.make_newest(step.page);
    bits.insert(step.page);
  }
  void on_load(const Step& step) override {
    cold.push_back(step.page);
    bits.insert(step.page);
  }
  int evict(const Step& /*incoming*/) override {
    Queue& list = cold.length() > min_cold * frames() || hot.empty() ? cold : hot;
    for (const int page : list) {
      if (dirty(page)) continue;
      list.remove(page);
      return page;
    }
    while (bits.erase(list.front()) > 0) list.rotate();
    return list.pop();
  }
  void on_unmap(int page) override {
    cold.remove(page);
    hot.remove(page);
  }
  std::uint64_t evictions_at_scale() const override { return 4000; }
};

TEST(AdLru, TurnsToTheHotListWhenTheColdOneIsShort) {
  EXPECT_EQ(victims("ad-lru:min-cold=0.25", 4,
                    //               cold     hot
                    "A b c d e "  // A c d e
                    "c d e f "    // A f      d e
                    "F G "        // A G      e F
                    "h"),
            "b c d a");
}

TEST(AdLru, FollowsItsModel) {
  expect_like<AdLruModel>("ad-lru", 0.1);
  expect_like<AdLruModel>("ad-lru:min-cold=0", 0.0);
  expect_like<AdLruModel>("ad-lru:min-cold=0.5", 0.5);
  expect_like<AdLruModel>("ad-lru:min-cold=1", 1.0);
}

}  // namespace
}  // namespace pagegrind::test
