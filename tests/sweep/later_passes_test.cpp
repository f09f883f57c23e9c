#include <gtest/gtest.h>

#include "sim/sweep/sweeper.h"
#include "tests/sweep/scripted_trace.h"

namespace pagegrind::test {
namespace {

std::vector<Access> accesses_of(TraceReader& reader) {
  std::vector<Access> all;
  for (TraceBlock block; reader.read(block);) {
    all.insert(all.end(), block.accesses.begin(), block.accesses.end());
  }
  return all;
}

// Short chunks over few pages, whose ids are used again after each unmap.
std::vector<Chunk> random_chunks(std::uint64_t seed) {
  constexpr std::uint32_t kPages = 9;
  std::mt19937_64 random(seed);
  std::vector<Chunk> chunks(30);
  Tick now = 0;
  for (Chunk& chunk : chunks) {
    chunk.start = now;
    chunk.footprint = Pages{kPages};
    for (std::uint64_t left = random() % 12; left > 0; --left) {
      const PageId page{static_cast<std::uint32_t>(random() % kPages)};
      if (random() % 8 == 0) {
        chunk.unmaps.push_back({static_cast<std::uint32_t>(chunk.references.size()), page});
      } else {
        chunk.references.push_back({page, 0, static_cast<std::uint16_t>(random() % 2)});
      }
    }
    now += chunk.references.size();
  }
  return chunks;
}

TEST(Lookahead, AgreesWithAScanOfTheWholeTrace) {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const Foresight level = seed % 2 == 0 ? Foresight::kNextUse : Foresight::kNextAlike;
    std::vector<Chunk> whole = random_chunks(seed);
    BackwardScan scan(whole.back().footprint, level);
    std::for_each(whole.rbegin(), whole.rend(), [&](Chunk& chunk) { scan.annotate(chunk); });

    std::vector<Chunk> chunks = random_chunks(seed);
    Lookahead lookahead(level);
    for (const Chunk& chunk : chunks) lookahead.learn(chunk);
    lookahead.look_back();
    for (int pass = 0; pass < 2; ++pass) {
      const auto annotate = lookahead.annotator();
      for (std::size_t i = 0; i < chunks.size(); ++i) {
        annotate(chunks[i]);
        ASSERT_EQ(chunks[i].next_use, whole[i].next_use) << seed;
        ASSERT_EQ(chunks[i].next_alike, whole[i].next_alike) << seed;
      }
    }
  }
}

TEST(RereadableTrace, GivesTheSameAccessesAsOftenAsAsked) {
  const Blocks blocks = random_trace(3);
  ScriptedTrace source(blocks);
  RereadableTrace trace(source);
  const std::vector<Access> first = accesses_of(trace);
  ASSERT_FALSE(first.empty());
  const auto second = trace.reopen();
  EXPECT_EQ(accesses_of(*second), first);
  EXPECT_EQ(accesses_of(*trace.reopen()), first);
  EXPECT_EQ(accesses_of(*second->reopen()), first);
}

TEST(Sweeper, RunsJobsThatWereNotInThePlan) {
  const Blocks blocks = random_trace(4);
  ScriptedTrace source(blocks);
  RereadableTrace trace(source);
  const Plan first = plan_of("lru", "5");
  Sweeper sweeper("test", trace, first);
  for (const char* policy : {"lru", "opt", "bound"}) {
    std::uint64_t faults = 0;
    sweeper.run(plan_of(policy, "5").jobs, [&](std::size_t /*place*/, const Measurement& measured) {
      faults = measured.counters.faults;
    });
    EXPECT_EQ(faults, row_of(blocks, policy, "5").faults) << policy;
  }
}

}  // namespace
}  // namespace pagegrind::test
