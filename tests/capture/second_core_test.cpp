// With a core to spare, the tool runs its caches on a thread of its own.
#include <sched.h>

#include <algorithm>
#include <csignal>

#include "tests/capture/recording.h"

namespace pagegrind::test {
namespace {

class SecondCore : public CaptureTest {
 protected:
  void SetUp() override {
    cpu_set_t allowed;
    ASSERT_EQ(::sched_getaffinity(0, sizeof allowed, &allowed), 0);
    if (CPU_COUNT(&allowed) < 2) GTEST_SKIP() << "this needs two cores";
    detail_ = Detail::kKernel;
  }

  static std::string on_one_core(const std::string& command) {
    return "taskset -c " + std::to_string(::sched_getcpu()) + " " + command;
  }

  // On one core the tool has no helper, so that trace is the plain one.
  void expect_same_trace(const std::string& words, int status = 0) const {
    const std::string command = "pagegrind record -o trace.pgt " + words;
    ASSERT_EQ(run("touch data; env " + command).status, status);
    const Recording helped = load("trace.pgt");
    ASSERT_EQ(run(": >data; env " + on_one_core(command)).status, status);
    const Recording alone = load("trace.pgt");

    EXPECT_GT(alone.accesses().size(), 10'000);
    EXPECT_EQ(helped.summary.filter, alone.summary.filter);
    ASSERT_EQ(helped.blocks.size(), alone.blocks.size());
    for (std::size_t i = 0; i < alone.blocks.size(); ++i) {
      expect_same_block(helped.blocks[i], alone.blocks[i]);
    }
  }

  // The events themselves hold the id of the process.
  static void expect_same_block(const TraceBlock& helped, const TraceBlock& alone) {
    EXPECT_TRUE(helped.accesses == alone.accesses);
    EXPECT_TRUE(helped.touches == alone.touches);
    EXPECT_EQ(helped.instructions, alone.instructions);
    EXPECT_TRUE(std::ranges::equal(helped.events, alone.events, [](const Event& a, const Event& b) {
      return a.kind == b.kind && a.position == b.position && a.length == b.length;
    }));
  }
};

TEST_F(SecondCore, LeavesTheSameTrace) { expect_same_trace("$PROGRAMS/busy mixed"); }

TEST_F(SecondCore, LosesNothingWhenTheProgramCrashes) {
  expect_same_trace("$PROGRAMS/busy crashes", 128 + SIGSEGV);
}

TEST_F(SecondCore, GivesTheSameResultsInProcess) {
  const std::string command =
      "pagegrind run --in-process --frames 500 --policy lru,arc --csv rows.csv "
      "$PROGRAMS/busy mixed && cat rows.csv";
  const Outcome helped = run("env " + command);
  ASSERT_EQ(helped.status, 0) << helped;
  EXPECT_TRUE(says(helped.out, "arc"));
  EXPECT_EQ(helped.out, run("env " + on_one_core(command)).out);
}

TEST_F(SecondCore, TheHelperOutlastsOnlyReadsAndWrites) {
  const std::string command = "pagegrind record -o trace.pgt $PROGRAMS/busy count-threads";
  EXPECT_EQ(run(command).out, "2 1\n");
  EXPECT_EQ(run(on_one_core(command)).out, "1 1\n");
}

TEST_F(SecondCore, AForkedChildIsRecordedWhole) {
  const Recording recording = record("$PROGRAMS/busy forks");
  ASSERT_TRUE(recording.summary.filter && recording.summary.program);
  EXPECT_EQ(recording.summary.program->processes, 2);
  // Each of the 900,000 steps stores to the arena, or else to the sink.
  EXPECT_GE(recording.summary.filter.value_or(FilterTotals{}).stores, 900'000);
  EXPECT_TRUE(recording.summary.notes.empty());
}

TEST_F(SecondCore, AProgramThatForbidsThreadsGetsNoHelper) {
  ASSERT_EQ(run("$PROGRAMS/busy forbids-threads").status, 0);
  EXPECT_TRUE(record("$PROGRAMS/busy forbids-threads").summary.complete);
}

}  // namespace
}  // namespace pagegrind::test
