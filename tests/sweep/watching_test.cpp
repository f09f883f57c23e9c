// What a sweep's caller sees and decides while it runs.
#include <gtest/gtest.h>

#include <array>
#include <map>
#include <thread>

#include "sim/sweep/sweeper.h"
#include "tests/sweep/scripted_trace.h"

namespace pagegrind::test {
namespace {

// Reads the pages in turn, so that LRU faults on every reference unless they all fit.
Blocks looping_trace(std::uint64_t pages, std::uint64_t references) {
  Blocks blocks(references / kMaxBlockAccesses + 1);
  for (std::uint64_t i = 0; i < references; ++i) {
    blocks[i / kMaxBlockAccesses].accesses.push_back(write_of((16 + i % pages) * 4096));
  }
  return blocks;
}

struct FaultCounter : Listener {
  void on_fault(PageId /*page*/, bool first_touch) override { ++(first_touch ? cold : again); }

  int cold = 0;
  int again = 0;
};

TEST(Watching, AJobsListenerHearsItsOwnSimulationInAnyPass) {
  for (const char* sizes : {"5,10", "50%,100%"}) {
    Plan plan = plan_of("lru", sizes);
    std::array<FaultCounter, 2> counters;
    for (std::size_t i = 0; i < 2; ++i) plan.jobs[i].listener = &counters[i];
    sweep_of(looping_trace(10, 35), plan);
    EXPECT_EQ(std::pair(counters[0].cold, counters[0].again), std::pair(10, 25)) << sizes;
    EXPECT_EQ(std::pair(counters[1].cold, counters[1].again), std::pair(10, 0)) << sizes;
  }
}

TEST(Watching, AHopelessJobStopsAndTheOthersGoOn) {
  constexpr std::uint64_t kReferences = 3 * Chunk::kFull;
  Plan plan = plan_of("lru", "50%,100%");
  for (Job& job : plan.jobs) {
    job.is_hopeless = [](const Counters& so_far) { return so_far.faults > 100; };
  }
  const Results results = sweep_of(looping_trace(10, kReferences), plan);
  EXPECT_EQ(results.rows.at(0).references, Chunk::kFull);
  EXPECT_EQ(results.rows.at(1).references, kReferences);
}

TEST(Watching, APassEndsOnceEveryJobIsHopeless) {
  constexpr std::uint64_t kReferences = 7 * Chunk::kFull;
  Plan plan = plan_of("lru", "50%");
  plan.jobs[0].is_hopeless = [](const Counters& /*so_far*/) { return true; };
  std::map<std::string, std::uint64_t> reached;
  plan.on_progress = [&](const SweepProgress& progress) {
    reached[std::string(progress.stage)] = progress.references;
    return true;
  };
  sweep_of(looping_trace(10, kReferences), plan);
  EXPECT_EQ(reached["reading"], kReferences);
  EXPECT_LT(reached["simulating"], kReferences);
}

TEST(Watching, ProgressComesOnTheCallersThreadAndCanCancel) {
  Plan plan = plan_of("lru,clock,fifo", "50%");
  plan.threads = 3;
  plan.on_progress = [caller = std::this_thread::get_id()](const SweepProgress& progress) {
    EXPECT_EQ(std::this_thread::get_id(), caller);
    return progress.stage == "reading";
  };
  EXPECT_THROW(sweep_of(looping_trace(10, 6 * Chunk::kFull), plan), Cancelled);
}

TEST(Watching, UnderLinuxAShareIsOfThePeakWithItsPageTables) {
  const Results results =
      sweep_of(looping_trace(2000, 4000), plan_of("linux-mglru", "50%,200%", {.model = "linux"}));
  const Pages peak = results.rows.at(1).peak_pages.value_or(Pages{});
  EXPECT_GT(peak, Pages{2000});
  EXPECT_LT(peak, Pages{2100});
  EXPECT_EQ(results.rows.at(0).frames.count, peak.count / 2);
}

}  // namespace
}  // namespace pagegrind::test
