#include <gtest/gtest.h>

#include <atomic>
#include <map>
#include <numeric>
#include <thread>

#include "sim/sweep/broadcast.h"
#include "tests/sweep/scripted_trace.h"

namespace pagegrind::test {
namespace {

// Of several chunks, and more than the threads' ring holds.
const Blocks& long_trace() {
  static const Blocks kTrace =
      random_trace(1, {.blocks = 600, .longest_block = 2000, .pages = 300});
  return kTrace;
}

TEST(Sweep, ThreadsChangeNoResult) {
  Plan plan = plan_of("clock,ws-clock,arc,random,mhr-lru,opt,bound", "20,90");
  plan.profile = true;
  const Results alone = sweep_of(long_trace(), plan);
  ASSERT_GT(alone.workloads[0].references, 4 * Chunk::kFull);
  plan.threads = 5;
  EXPECT_TRUE(sweep_of(long_trace(), plan) == alone);
}

TEST(Sweep, AJobOfALaterPassCountsAsOneOfTheFirst) {
  Plan shared = plan_of("lru,craw,clock-dwf", "29%");
  shared.threads = 3;
  for (Row row : sweep_of(long_trace(), shared).rows) {
    ASSERT_EQ(row.frames.count, row.footprint_pages.count * 29 / 100);
    row.memory = std::to_string(row.frames.count);
    EXPECT_TRUE(row == row_of(long_trace(), row.policy, row.memory)) << row.policy;
  }
}

TEST(Sweep, OptSeesAcrossChunks) {
  // In two frames, page 0 outlasts each newcomer only if its distant next use is seen.
  Blocks trace;
  for (Address newcomer = 3; newcomer < 6; ++newcomer) {
    trace.push_back({{read_of(0), read_of(4096 * (newcomer + 100))}});
    for (int i = 0; i < 3; ++i) trace.push_back({std::vector(60'000, read_of(4096 * newcomer))});
  }
  const Row row = row_of(trace, "opt", "2");
  EXPECT_EQ(row.faults, 7);
  EXPECT_EQ(row.cold_faults, 7);
}

TEST(Sweep, TheSeriesAddsUpToTheTotals) {
  const Row row = row_of(long_trace(), "ws-clock", "20", {.warmup = "1234", .interval = "50000"});
  const auto total = [&](std::size_t curve) {
    const auto& values = row.series.counts.at(curve).values;
    return static_cast<std::uint64_t>(std::accumulate(values.begin(), values.end(), 0.0));
  };
  EXPECT_EQ(row.series.counts[0].values.size(), (row.references + 49'999) / 50'000);
  EXPECT_EQ(row.series.counts[0].values[0], 50'000);
  EXPECT_EQ(total(0), row.references);
  EXPECT_EQ(total(1), row.faults);
  EXPECT_EQ(total(2), row.dirty_evictions);
  EXPECT_EQ(total(3), row.written_bytes->count);
  EXPECT_EQ(row.series.state.at(0).name, "coefficient");
  EXPECT_EQ(row.series.state[0].values.size(), row.series.counts[0].values.size());
}

TEST(Sweep, AnAutomaticIntervalGivesAHundredToTwoHundredPoints) {
  const std::size_t points = row_of(long_trace(), "fifo", "20").series.counts[0].values.size();
  EXPECT_GE(points, 100);
  EXPECT_LE(points, 200);
}

TEST(Sweep, TheHashFollowsTheContentAlone) {
  const Blocks whole = {{{read_of(0), write_of(5000)}}};
  const Blocks split = {{{read_of(0)}}, {{write_of(5000)}}};
  const Blocks other = {{{read_of(0), read_of(5000)}}};
  const std::string hash = row_of(whole, "lru", "1").trace_hash;
  EXPECT_EQ(row_of(split, "fifo", "2", {.page_size = "2M"}).trace_hash, hash);
  EXPECT_NE(row_of(other, "lru", "1").trace_hash, hash);
}

TEST(Sweep, AHybridPolicyInOneFrameIsLeftOutUnlessItWasNamed) {
  const Blocks trace = {{{read_of(0), read_of(4096)}}};
  for (const Row& row : sweep_of(trace, plan_of("all", "50%")).rows) EXPECT_FALSE(row.is_hybrid());
  EXPECT_THROW(sweep_of(trace, plan_of("mhr-lru", "50%")), UsageError);
}

TEST(Sweep, NothingToCountIsAnError) {
  EXPECT_THROW(row_of({}, "lru", "1"), Error);
  EXPECT_THROW(row_of({{{read_of(0), read_of(1)}}}, "lru", "1", {.warmup = "2"}), Error);
}

TEST(Broadcast, AFailureStopsTheWorkAndComesBack) {
  const ChunkProducer endless = [](Chunk& /*chunk*/) { return true; };
  std::atomic<int> seen = 0;
  const std::vector<ChunkConsumer> failing(3, [&](const Chunk& /*chunk*/) {
    if (++seen == 20) throw Error("consumer");
  });
  EXPECT_THROW(broadcast(endless, failing, 4), Error);
  EXPECT_THROW(broadcast([](Chunk& /*chunk*/) -> bool { throw Error("producer"); }, failing, 4),
               Error);
}

TEST(Sweep, ReportsProgressOnTheCallersThread) {
  Plan plan = plan_of("lru,clock", "10%");
  plan.threads = 3;
  std::map<std::string, std::uint64_t> farthest;
  const auto caller = std::this_thread::get_id();
  plan.on_progress = [&](const SweepProgress& progress) {
    EXPECT_EQ(std::this_thread::get_id(), caller);
    std::uint64_t& before = farthest[std::string(progress.stage)];
    EXPECT_GE(progress.references, std::exchange(before, progress.references));
    EXPECT_LE(progress.fraction.value_or(0), 1);
    return true;
  };
  sweep_of(long_trace(), plan);
  EXPECT_GT(farthest["reading"], 0);
  EXPECT_GT(farthest["simulating"], 0);
}

TEST(Sweep, CanBeCancelledInEitherStage) {
  for (const std::string_view stage : {"reading", "simulating"}) {
    Plan plan = plan_of("lru,opt", "10%");
    plan.threads = 2;
    plan.on_progress = [&](const SweepProgress& progress) { return progress.stage != stage; };
    EXPECT_THROW(sweep_of(long_trace(), plan), Cancelled) << stage;
  }
}

}  // namespace
}  // namespace pagegrind::test
