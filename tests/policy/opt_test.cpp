#include <gtest/gtest.h>

#include "tests/policy/model.h"

namespace pagegrind::test {
namespace {

struct OptModel : Model {
  Queue recency;

  // By page.
  std::vector<std::size_t> next_uses() const {
    std::vector<std::size_t> next(std::ranges::max(recency) + 1, SIZE_MAX);
    for (std::size_t i = world->steps.size(); i-- > world->now;) {
      const Step& step = world->steps[i];
      if (step.page < std::ssize(next)) next[step.page] = step.kind == Step::kUnmap ? SIZE_MAX : i;
    }
    return next;
  }

  void on_hit(const Step& step) override { recency.make_newest(step.page); }
  void on_load(const Step& step) override { recency.push_back(step.page); }
  int evict(const Step& /*incoming*/) override {
    const std::vector<std::size_t> next = next_uses();
    const int victim = std::ranges::max(recency, {}, [&](int page) { return next[page]; });
    recency.remove(victim);
    return victim;
  }
  void on_unmap(int page) override { recency.remove(page); }
  std::uint64_t evictions_at_scale() const override { return 150; }
};

TEST(Opt, EvictsTheFarthestUseThenTheLongestUnused) {
  EXPECT_EQ(victims("opt", 3,
                    "a b c d "  // c is needed last
                    "a b e "    // d is
                    "a b c "    // a and b are never needed again, and a is older
                    "d e"),
            "c d a b");
}

TEST(Opt, TakesUseAfterAnUnmapAsAnotherPage) {
  EXPECT_EQ(victims("opt", 2, "a b c c -a a b"), "a c");
}

TEST(Opt, FollowsItsModel) { expect_like<OptModel>("opt"); }

}  // namespace
}  // namespace pagegrind::test
