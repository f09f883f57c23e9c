#include <fmt/core.h>

#include "tests/cache/plain_caches.h"
#include "tests/capture/recording.h"

namespace pagegrind::test {
namespace {

using Offsets = std::vector<Address>;

class Accesses : public CaptureTest {
 protected:
  // The bytes that a dirty page takes to write, on average, and how many pages there were.
  std::pair<double, int> cost_of_dirty_pages() const {
    const Outcome outcome = run(R"(pagegrind replay --policy fifo --frames 64 --json - trace.pgt |
      jq '.results[0] | .written_bytes / .dirty_evictions, .dirty_evictions')");
    std::istringstream figures(outcome.out);
    std::pair<double, int> cost;
    figures >> cost.first >> cost.second;
    return cost;
  }

  void expect_cachegrinds_misses(const std::string& command) const {
    const Outcome peer = run(fmt::format(
        R"(PYTHONHASHSEED=0 valgrind --tool=cachegrind --cache-sim=yes --I1=32768,8,64 \
             --D1=32768,8,64 --LL=1048576,16,64 {0} 2>&1 >/dev/null |
             awk '/ LL misses:/ {{ gsub(",", ""); print $4 }}'
           PYTHONHASHSEED=0 pagegrind record -o trace.pgt -- {0} >/dev/null)",
        command));
    ASSERT_EQ(peer.status, 0) << peer;
    const double misses = std::stod(peer.out);
    EXPECT_GT(misses, 100'000);
    EXPECT_NEAR(static_cast<double>(load("trace.pgt").summary.filter->fills), misses, misses / 100);
  }
};

TEST_F(Accesses, ReadingSixteenMebibytesWritesAlmostNothing) {
  const Recording recording = record("$PROGRAMS/memory read");
  EXPECT_EQ(recording.count_in_arena(AccessKind::kRead), 16 * MIB / 64);
  EXPECT_EQ(recording.count_in_arena(AccessKind::kWrite), 0);
  EXPECT_LT(recording.summary.filter->writebacks, 1500);  // the start-up's
}

TEST_F(Accesses, IncrementingOneByteOfEachPageDirtiesOneSubpage) {
  const Recording recording = record("$PROGRAMS/memory increment");
  EXPECT_EQ(recording.count_in_arena(AccessKind::kWrite), 4096);
  EXPECT_EQ(recording.lines(AccessKind::kWrite, 67), Offsets{192});
  const auto [bytes, pages] = cost_of_dirty_pages();
  EXPECT_NEAR(bytes, 512, 25);
  EXPECT_NEAR(pages, 4096, 200);
}

TEST_F(Accesses, FillingPagesDirtiesAllEightSubpages) {
  EXPECT_EQ(record("$PROGRAMS/memory fill").count_in_arena(AccessKind::kWrite), 16 * MIB / 64);
  const auto [bytes, pages] = cost_of_dirty_pages();
  EXPECT_NEAR(bytes, 4096, 200);
  EXPECT_NEAR(pages, 4096, 200);
}

TEST_F(Accesses, AFootprintOfFourGibibytesIsCapturedAndReplayed) {
  const Outcome outcome = run(R"(pagegrind record -o trace.pgt $PROGRAMS/memory sparse &&
    pagegrind replay --policy lru,opt --memory 10% --json - trace.pgt | jq .results[1].cold_faults)");
  ASSERT_EQ(outcome.status, 0) << outcome;
  EXPECT_NEAR(std::stod(outcome.out), (1U << 20) + 150, 150);
}

#ifdef __x86_64__
TEST_F(Accesses, EveryKindOfInstructionIsSeen) {
  const Recording recording = record("$PROGRAMS/instructions every-kind");
  const Offsets first_seven{0, 64, 128, 192, 256, 320, 384};
  const std::vector<std::pair<Offsets, Offsets>> filled_and_written{{{0}, {0}},
                                                                    {{0}, {0}},
                                                                    {{0}, {0}},
                                                                    {{0}, {0}},
                                                                    {{0, 64, 128, 192}, {128, 192}},
                                                                    {first_seven, first_seven},
                                                                    {{0, 64, 128}, {0, 64, 128}},
                                                                    {{0}, {0}},
                                                                    {{0}, {}}};
  for (std::size_t page = 0; page < filled_and_written.size(); ++page) {
    EXPECT_EQ(recording.lines(AccessKind::kRead, page), filled_and_written[page].first) << page;
    EXPECT_EQ(recording.lines(AccessKind::kWrite, page), filled_and_written[page].second) << page;
  }
}

TEST_F(Accesses, LongRunsOfWideInstructionsAreSeenWhole) {
  const Recording recording = record("--no-filter $PROGRAMS/instructions wide-blocks");
  EXPECT_EQ(recording.lines(AccessKind::kWrite, 0).size(), 100 * 8);  // a store for each lane
  for (const int page : {1, 2}) {
    constexpr Address kFirstVectorRegister = 160;
    EXPECT_EQ(std::ranges::count(recording.lines(AccessKind::kWrite, page), kFirstVectorRegister),
              100);
  }
}
#else
TEST_F(Accesses, EveryKindOfInstructionIsSeen) {
  const Recording recording = record("$PROGRAMS/instructions every-kind");
  const std::vector<std::pair<Offsets, Offsets>> filled_and_written{
      {{0, 64, 128, 192}, {128, 192}}, {{0}, {0}}, {{0}, {0}}, {{0}, {0}},
      {{0, 64, 128, 192}, {128, 192}}, {{0}, {0}}};
  for (std::size_t page = 0; page < filled_and_written.size(); ++page) {
    EXPECT_EQ(recording.lines(AccessKind::kRead, page), filled_and_written[page].first) << page;
    EXPECT_EQ(recording.lines(AccessKind::kWrite, page), filled_and_written[page].second) << page;
  }
  EXPECT_EQ(recording.lines(AccessKind::kWrite, 6).size(), PAGE / 64);
}

TEST_F(Accesses, LongRunsOfWideInstructionsAreSeenWhole) {
  const Recording recording = record("--no-filter $PROGRAMS/instructions wide-blocks");
  EXPECT_EQ(recording.lines(AccessKind::kWrite, 0).size(), 100 * 4);  // a store for each register
}
#endif

TEST_F(Accesses, OnlyInstructionsThatRunAreCounted) {
  const Recording recording = record("--start-paused $PROGRAMS/instructions short-circuit");
  EXPECT_GE(recording.summary.instructions, 40'000);
  EXPECT_LT(recording.summary.instructions, 40'030);
}

// The tool leaves out and joins accesses that cannot change its caches.
TEST_F(Accesses, TheFilteredTraceIsThePlainModelOfTheUnfilteredOne) {
  const std::string program = " $PROGRAMS/memory sort-words";
  const Recording raw = record("--no-filter" + program);
  EXPECT_FALSE(raw.header.filtered);
  const std::vector<Access> all = raw.accesses();
  EXPECT_EQ(std::ranges::count(all, AccessKind::kFetch, &Access::kind), raw.summary.instructions);
  for (const char* caches :
       {"--LL 1048576,16,64", "--I1 1024,2,64 --D1 512,2,64 --LL 8192,4,64",
        "--I1 none --D1 256,4,32 --LL 1024,2,32", "--I1 none --D1 none --LL 256,2,128"}) {
    const Recording filtered = record(caches + program);
    PlainCaches plain(*filtered.header.geometry);
    for (const TraceBlock& block : raw.blocks) {
      for (const Access& access : block.accesses) plain.access(access);
      for (const Event& event : block.events) plain.apply(event);
    }
    EXPECT_TRUE(filtered.accesses() == plain.traffic) << caches;
    EXPECT_EQ(filtered.summary.instructions, raw.summary.instructions);
    EXPECT_EQ(filtered.summary.filter->stores, plain.totals().stores);
  }
}

TEST_F(Accesses, FillsAreCachegrindsMissesOnXz) {
  run("seq 50000 | rev > numbers");
  expect_cachegrinds_misses("xz -T1 -c numbers");
}

TEST_F(Accesses, FillsAreCachegrindsMissesOnPython) {
  run("jq -n '[range(3000) | {number: ., text: tostring}]' > numbers.json");
  expect_cachegrinds_misses("/usr/bin/python3 -B -m json.tool numbers.json");
}

}  // namespace
}  // namespace pagegrind::test
