#include <gtest/gtest.h>

#include "tests/policy/model.h"

namespace pagegrind::test {
namespace {

struct CfLruModel : Model {
  explicit CfLruModel(double fraction) : window(fraction) {}

  double window;
  Queue recency;

  void on_hit(const Step& step) override { recency.make_newest(step.page); }
  void on_load(const Step& step) override { recency.push_back(step.page); }
  int evict(const Step& /*incoming*/) override {
    int victim = recency.front();
    for (int i = std::max(1, static_cast<int>(frames() * window)) - 1; i >= 0; --i) {
      if (!dirty(recency[i])) victim = recency[i];
    }
    recency.remove(victim);
    return victim;
  }
  void on_unmap(int page) override { recency.remove(page); }
  std::uint64_t evictions_at_scale() const override { return 4000; }
};

// Capitals are dirty, and | ends the window.
TEST(CfLru, TakesACleanPageOnlyFromItsWindow) {
  EXPECT_EQ(victims("cflru:window=0.5", 4,
                    "A B c d "  // A B | c d
                    "e "        // B c | d e
                    "f d "      // B e | f d
                    "g"),
            "a c e");
}

TEST(CfLru, FollowsItsModel) {
  expect_like<CfLruModel>("cflru", 0.25);
  expect_like<CfLruModel>("cflru:window=0", 0.0);
  expect_like<CfLruModel>("cflru:window=0.7", 0.7);
  expect_like<CfLruModel>("cflru:window=1", 1.0);
}

}  // namespace
}  // namespace pagegrind::test
