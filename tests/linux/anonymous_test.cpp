// Each answer is worked out from the rules of mm/memory.c, mm/madvise.c and mm/swap_state.c.

#include <gtest/gtest.h>

#include "sim/linux/fitted.h"
#include "tests/linux/script.h"

namespace pagegrind::test {
namespace {

// The start of a page table.
constexpr std::uint64_t kHeap = 1024;

Script filled(std::uint64_t pages) { return Script().map(kHeap, pages).store(kHeap, pages); }

TEST(ZeroPage, ServesReadsUntilTheFirstStore) {
  Script script = Script().map(kHeap, 100).load(kHeap, 100);
  EXPECT_EQ(script.count().minor_faults, 100);
  EXPECT_EQ(script.peak().anonymous, Pages{0});
  script.store(kHeap, 40);
  EXPECT_EQ(script.count().minor_faults, 140);
  EXPECT_EQ(script.count().major_faults, 0);
  EXPECT_EQ(script.peak().anonymous, Pages{40});
}

TEST(CopyOnWrite, CopiesOnlyWhatIsStoredToWhileShared) {
  Script script = filled(100).fork(1).as(1).load(kHeap, 100).store(kHeap, 30);
  EXPECT_EQ(script.count().minor_faults, 130);
  EXPECT_EQ(script.peak().anonymous, Pages{130});
  // The parent is now alone with its pages. It faults once more on each, and copies none.
  script.exit().as(0).store(kHeap, 100);
  EXPECT_EQ(script.count().minor_faults, 230);
  EXPECT_EQ(script.count().cold_faults, 130);
}

TEST(CopyOnWrite, IsNotForAChildThatBorrowsMemory) {
  const Script script =
      filled(100).fork(1, ForkFlags::kBorrowsMemory).as(1).store(kHeap, 100).exit();
  EXPECT_EQ(Script(script).as(0).store(kHeap, 100).count().minor_faults, 100);
}

TEST(CopyOnWrite, LeavesOutWhatIsWipedOnFork) {
  Script script = filled(100).advise(kHeap, 60, Advice::kWipeOnFork).fork(1);
  EXPECT_EQ(script.store(kHeap, 100).peak().anonymous, Pages{140});
}

TEST(Mappings, FreeTheirPagesAndMoveThem) {
  Script script = filled(100).unmap(kHeap, 50).move(kHeap + 50, 50, 8 * kHeap);
  script.store(8 * kHeap, 50).map(kHeap, 60).store(kHeap, 60);
  EXPECT_EQ(script.count().minor_faults, 160);
  EXPECT_EQ(script.peak().anonymous, Pages{110});
}

TEST(SharedMemory, CountsOnceAndGoesToSwap) {
  Script script = Script().create(1, 600, FileFlags::kInMemory);
  script.map(kHeap, 600, kReadWrite | MapFlags::kShared, 1).fork(1).store(kHeap, 600);
  script.as(1).store(kHeap, 600);
  EXPECT_EQ(script.peak().shared, Pages{600});
  EXPECT_EQ(script.peak().anonymous, Pages{0});
  const Counters squeezed = script.count({.limit = 300});
  EXPECT_GE(squeezed.swap_outs, 300);
  EXPECT_EQ(squeezed.file_writes + squeezed.file_reads, 0);
  EXPECT_TRUE(script.count({.limit = 300, .model = "linux:swap=off"}).oom_killed);
}

TEST(SwapCache, SparesASecondWriteOfACleanPage) {
  Script script = filled(64).advise(kHeap, 64, Advice::kPageOut);
  script.load(kHeap, 64).advise(kHeap, 64, Advice::kPageOut);
  EXPECT_EQ(script.count().swap_outs, 64);
  script.load(kHeap, 64).store(kHeap, 10).advise(kHeap, 64, Advice::kPageOut);
  EXPECT_EQ(script.count().swap_ins, 128);
  EXPECT_EQ(script.count().swap_outs, 74);
}

TEST(SwapReadAhead, FollowsPageCluster) {
  const Script script = filled(256).advise(kHeap, 256, Advice::kPageOut).load(kHeap, 256);
  const Counters single = script.count({.model = "linux:page-cluster=0"});
  EXPECT_EQ(single.major_faults, 256);
  EXPECT_EQ(single.minor_faults, 256);
  // The first window lies around the fault, and so holds 5 pages. The next 251 come in eights.
  const Counters clustered = script.count();
  EXPECT_EQ(clustered.swap_ins, 256);
  EXPECT_EQ(clustered.major_faults, 1 + 32);
  EXPECT_EQ(clustered.minor_faults, 2 * 256 - 33);
}

TEST(SwapReadAhead, GivesUpWhenItsGuessesAreNotUsed) {
  Script script = filled(500).advise(kHeap, 500, Advice::kPageOut);
  for (std::uint64_t page = 10; page < 500; page += 20) script.load(kHeap + page);
  // The window halves at each miss: 8, 4, 2, and then 1 for the other 22.
  EXPECT_EQ(script.count().swap_ins, 8 + 4 + 2 + 22);
}

class EachReclaimer : public testing::TestWithParam<const char*> {
 protected:
  static Counters without_swap(const Script& script, std::uint64_t limit) {
    return script.count({GetParam(), limit, "linux:swap=off"});
  }
};

INSTANTIATE_TEST_SUITE_P(Linux, EachReclaimer,
                         testing::Values("linux-mglru", "linux-classic", "clock"));

TEST_P(EachReclaimer, KillsWhatDoesNotFitWithoutSwap) {
  const std::uint64_t needed = 100 + 1 + mm::kProcessOverhead.count;
  EXPECT_FALSE(without_swap(filled(100), needed).oom_killed);
  const Counters killed = without_swap(filled(100).load(kHeap, 100), needed - 1);
  EXPECT_TRUE(killed.oom_killed);
  EXPECT_EQ(killed.references, 100);
  EXPECT_FALSE(filled(100).count({GetParam(), needed - 1}).oom_killed);
}

TEST_P(EachReclaimer, ChargesPageTables) {
  Script sparse = Script().map(kHeap, 51200);
  for (std::uint64_t table = 0; table < 100; ++table) sparse.store(kHeap + table * 512);
  const std::uint64_t needed = 100 + 100 + mm::kProcessOverhead.count;
  EXPECT_FALSE(without_swap(sparse, needed).oom_killed);
  EXPECT_TRUE(without_swap(sparse, needed - 1).oom_killed);
}

TEST_P(EachReclaimer, LeavesLockedPagesAlone) {
  Script script = Script().map(kHeap, 100).advise(kHeap, 100, Advice::kLock);
  script.map(2 * kHeap, 1000).store(2 * kHeap, 1000).load(kHeap, 100);
  const Counters counts = script.count({GetParam(), 400});
  EXPECT_GE(counts.swap_outs, 700);
  EXPECT_EQ(counts.swap_ins, 0);
}

TEST_P(EachReclaimer, ThrowsAwayLazilyFreedPages) {
  Script script = filled(300).advise(kHeap, 300, Advice::kFree);
  script.map(2 * kHeap, 300).store(2 * kHeap, 300);
  EXPECT_FALSE(without_swap(script, 400).oom_killed);
  // A store takes the advice back.
  Script used_again = filled(300).advise(kHeap, 300, Advice::kFree).store(kHeap, 300);
  EXPECT_TRUE(without_swap(used_again.map(2 * kHeap, 300).store(2 * kHeap, 300), 400).oom_killed);
}

}  // namespace
}  // namespace pagegrind::test
