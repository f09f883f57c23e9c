#include <gtest/gtest.h>

#include "sim/engine/cost.h"
#include "sim/settings/memory_size.h"
#include "tests/policy/hybrid/hybrid_model.h"

namespace pagegrind::test {
namespace {

TEST(HybridEngine, PricesLinesAndPagesOnEachMedium) {
  const Counters counts = expect_layouts("lru-wpam", 1, 1,
                                         {{"a A", "|a"},  // a load into PCM; a read, a write there
                                          {"A", "a|"},    // a migration; a write in DRAM
                                          {"a a", "|a"},  // a read in DRAM; a migration; one in PCM
                                          {"b c", "b|c"}});  // two loads and reads; a is written
  const Cost cost = cost_of(counts, *parse_settings({.device = "pcm:dram-write-ns=20"}));

  // In lines of 64 bytes, of which a page has 64 and a sub-page 8.
  const double swap_reads = 3 * 64;
  const double swap_writes = 8;
  const double dram_reads = 2 + 64;
  const double dram_writes = 1 + 64;
  const double pcm_reads = 3 + 64;
  const double pcm_writes = 1 + 3 * 64;
  EXPECT_DOUBLE_EQ(cost.time_ns, 50 * (swap_reads + dram_reads + pcm_reads) + 20 * dram_writes +
                                     500 * (swap_writes + pcm_writes));
  EXPECT_NEAR(cost.energy_nj.value_or(0),
              512 * (0.1 * (swap_reads + dram_reads + dram_writes + pcm_reads) +
                     0.5 * (swap_writes + pcm_writes)),
              1e-6);
}

TEST(HybridEngine, WarmUpPlacesPagesWithoutCounting) {
  const Counters counts =
      simulate("clock-dwf", Frames{2}, parse_steps("A b B a A"), {.warmup = "3"});
  EXPECT_EQ(counts, (Counters{.references = 2,
                              .writes = 1,
                              .dirty_at_end = 2,
                              .pcm_reads_in_place = 1,
                              .migrations_to_pcm = 1,
                              .migrations_to_dram = 1}));
}

Steps first_touches(int pages) {
  Steps steps;
  for (int page = 0; page < pages; ++page) steps.push_back({Step::kRead, page});
  return steps;
}

TEST(HybridEngine, RandomFillIsUniformOverFramesAndFollowsTheSeed) {
  const Steps steps = first_touches(10'000);
  const auto pcm_fills = [&](const char* seed) {
    return static_cast<double>(
        simulate("hybrid-lru", Frames{20'000}, steps, {.seed = seed}).pcm_fills);
  };
  EXPECT_NEAR(pcm_fills("1"), 8000, 140);  // five standard deviations
  EXPECT_EQ(pcm_fills("1"), pcm_fills("1"));
  EXPECT_NE(pcm_fills("1"), pcm_fills("2"));
}

TEST(HybridEngine, UnusedFramesCostNothing) {
  for (const char* policy : {"hybrid-lru", "mhr-lru", "clock-dwf", "lru-wpam", "dram-cache"}) {
    EXPECT_EQ(simulate(policy, kMaxFrames, first_touches(100)).faults, 100) << policy;
  }
}

}  // namespace
}  // namespace pagegrind::test
