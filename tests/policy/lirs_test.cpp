#include <gtest/gtest.h>

#include "tests/policy/model.h"

namespace pagegrind::test {
namespace {

// Without a stack: a page is in it if it was used since the least recently used LIR page was.
struct LirsModel : Model {
  explicit LirsModel(bool ignore) : ignore_repeats(ignore) {}

  bool ignore_repeats;
  Queue lir;  // by recency
  Queue hir;
  std::map<int, std::size_t> last_use;
  int previous = -1;

  void on_hit(const Step& step) override {
    if (!ignore_repeats || step.page != previous) on_load(step);
  }
  void on_load(const Step& step) override {
    const int x = previous = step.page;
    const int room = frames() - std::max(1, frames() / 100);
    const bool in_stack =
        !lir.empty() && last_use.contains(x) && last_use[x] >= last_use[lir.front()];
    last_use[x] = world->now;
    hir.remove(x);
    (in_stack || lir.length() < room ? lir : hir).make_newest(x);
    if (lir.length() > room) hir.push_back(lir.pop());
  }
  int evict(const Step& /*incoming*/) override { return hir.pop(); }
  void on_unmap(int page) override {
    lir.remove(page);
    hir.remove(page);
    last_use.erase(page);
  }
};

// Capitals are LIR pages, and evicted pages are in brackets.
TEST(Lirs, PromotesAPageThatReturnsWhileInTheStack) {
  EXPECT_EQ(victims("lirs", 3,
                    //           stack      queue
                    "a b c "  // A B c      c
                    "d "      // A B (c) d  d
                    "c "      // B (d) C    a
                    "e b "    // C e B      e
                    "d "      // C (e) B d  d
                    "e "      // B (d) E    c
                    "f"),
            "c d a e d c");
}

TEST(Lirs, CanIgnoreAnImmediateRepeat) {
  EXPECT_EQ(victims("lirs:repeats=count", 3, "a b c c d"), "a");
  EXPECT_EQ(victims("lirs:repeats=ignore", 3, "a b c c d"), "c");
}

TEST(Lirs, GivesOneFrameInAHundredToHirPages) {
  Steps loop;
  for (int i = 0; i < 2 * 400; ++i) loop.push_back({Step::kRead, i % 400});
  EXPECT_EQ(simulate("lirs", Frames{300}, loop).faults, 2 * 400 - 297);
}

TEST(Lirs, FollowsItsModel) {
  expect_like<LirsModel>("lirs", false);
  expect_like<LirsModel>("lirs:repeats=ignore", true);
}

}  // namespace
}  // namespace pagegrind::test
