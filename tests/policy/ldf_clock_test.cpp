#include <gtest/gtest.h>

#include "tests/policy/model.h"

namespace pagegrind::test {
namespace {

struct LdfClockModel : Model {
  Queue clock;
  std::set<int> bits;

  void on_hit(const Step& step) override { bits.insert(step.page); }
  void on_load(const Step& step) override {
    bits.insert(step.page);
    clock.push_back(step.page);
  }
  int evict(const Step& /*incoming*/) override {
    while (bits.erase(clock.front()) > 0) clock.rotate();
    int victim = clock.front();
    for (const int page : clock) {
      if (!bits.contains(page) && dirty_subpages(page) < dirty_subpages(victim)) victim = page;
    }
    const bool was_head = victim == clock.front();
    clock.remove(victim);
    if (!was_head) clock.rotate();
    return victim;
  }
  void on_unmap(int page) override { clock.remove(page); }
  std::uint64_t evictions_at_scale() const override { return 1000; }
};

// Digits are dirty sub-pages.
TEST(LdfClock, EvictsTheLeastDirtyOfTheUnreferenced) {
  EXPECT_EQ(victims("ldf-clock", 3,
                    "A3 B1 C2 "  // A3* B1* C2*
                    "d "         // C2 A3 d*
                    "e "         // A3 d* e*
                    "f "         // d* e* f*
                    "g"),
            "b c a d");
}

TEST(LdfClock, FollowsItsModel) { expect_like<LdfClockModel>("ldf-clock"); }

}  // namespace
}  // namespace pagegrind::test
