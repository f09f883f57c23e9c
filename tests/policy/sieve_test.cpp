#include <gtest/gtest.h>

#include "tests/policy/model.h"

namespace pagegrind::test {
namespace {

struct SieveModel : Model {
  Queue queue;
  std::set<int> visited;
  int hand = 0;  // an index

  void on_hit(const Step& step) override { visited.insert(step.page); }
  void on_load(const Step& step) override { queue.push_back(step.page); }
  int evict(const Step& /*incoming*/) override {
    while (visited.erase(queue[hand]) > 0) hand = (hand + 1) % queue.length();
    const int victim = queue[hand];
    on_unmap(victim);
    return victim;
  }
  void on_unmap(int page) override {
    if (queue.place_of(page) < hand) --hand;
    queue.remove(page);
    visited.erase(page);
    if (hand == queue.length()) hand = 0;
  }
};

// Oldest first, with ^ at the hand.
TEST(Sieve, LeavesSparedPagesInPlace) {
  EXPECT_EQ(victims("sieve", 3,
                    "a b c a "  // ^a* b c
                    "d "        // a ^c d
                    "e "        // a ^d e
                    "d e f "    // ^d e f
                    "g"),
            "b c a d");
}

TEST(Sieve, FollowsItsModel) { expect_like<SieveModel>("sieve"); }

}  // namespace
}  // namespace pagegrind::test
