#include "tests/capture/recording.h"

namespace pagegrind::test {
namespace {

using Processes = CaptureTest;

TEST_F(Processes, ThreadsShareTheCachesAndTheAddressSpace) {
  EXPECT_EQ(record("$PROGRAMS/processes threads").story(), "r0 r1 r2");
}

TEST_F(Processes, AChildHasItsOwnSpaceAndTheTraceKeepsTheOrderOfEvents) {
  EXPECT_EQ(record("$PROGRAMS/processes ping-pong").story(),
            "r0 1:start 1:r1 r2 1:r3 r4 1:r5 r6 1:end r7");
}

TEST_F(Processes, AnExecEndsOneSpaceAndStartsAnother) {
  EXPECT_EQ(record("$PROGRAMS/processes exec").story(), "r0 end 1:start 1:r9");
  EXPECT_EQ(record("$PROGRAMS/processes exec-descriptor").story(), "r0 end 1:start 1:r9");
}

TEST_F(Processes, AnExecFindsItsFileHoweverItIsNamed) {
  for (const std::string way : {"exec-at", "exec-in-folder", "exec-self"}) {
    EXPECT_EQ(record("$PROGRAMS/processes " + way).story(), "r0 end 1:start 1:r9") << way;
  }
  EXPECT_EQ(record("$PROGRAMS/processes exec-memory-file").story(),
            "end 1:start 1:r0 1:end 2:start 2:r9");
}

TEST_F(Processes, AScriptThatStartsItsOwnExecutableGetsTheInterpreter) {
  workspace_.write("script", "#!/bin/sh\nexec /proc/self/exe -c 'echo again'\n");
  EXPECT_EQ(run("chmod +x script; pagegrind record -o trace.pgt ./script").out, "again\n");
}

TEST_F(Processes, AFailedExecLosesNothing) {
  const Recording recording = record("$PROGRAMS/processes failed-exec");
  EXPECT_EQ(recording.story(), "r0 r1");
  EXPECT_TRUE(recording.summary.notes.empty());
}

TEST_F(Processes, NoChildrenFollowsNeitherForkNorExec) {
  const Recording forked = record("--no-children $PROGRAMS/processes ping-pong");
  EXPECT_EQ(forked.story(), "r0 r2 r4 r6 r7");
  EXPECT_TRUE(forked.notes("child processes, which were not captured"));
  const Recording replaced = record("--no-children $PROGRAMS/processes exec");
  EXPECT_EQ(replaced.story(), "r0");
  EXPECT_TRUE(replaced.notes("processes was not captured"));
}

TEST_F(Processes, ClosingEveryDescriptorLeavesTheStreamWhole) {
  EXPECT_EQ(record("$PROGRAMS/processes close-everything").story(),
            "r0 r1 1:start 1:end 2:start 2:r9 2:end");
}

TEST_F(Processes, ADaemonIsLeftToRunAndHoldsNothingUp) {
  // The pipe stays open if the daemon keeps any copy of standard error.
  const Outcome outcome = run(R"(set -o pipefail
    pagegrind record -o trace.pgt $PROGRAMS/processes daemon 2>&1 | cat &&
      [ ! -e done ] && touch go && await done)");
  EXPECT_EQ(outcome.status, 0) << outcome;
  const Recording recording = load("trace.pgt");
  EXPECT_TRUE(recording.summary.complete);
  EXPECT_TRUE(says(recording.story(), "2:r1"));
  EXPECT_TRUE(recording.notes("left running: 1"));
}

TEST_F(Processes, AKilledChildIsNoted) {
  const Recording recording = record("$PROGRAMS/processes kill-child");
  EXPECT_EQ(recording.story(), "1:start 1:r1 1:end r2");
  EXPECT_TRUE(recording.notes("1 process was killed"));
}

TEST_F(Processes, APipelineAndMakeWork) {
  workspace_.write("Makefile", "all: a b\na b:\n\t@$(PROGRAMS)/processes replaced\n");
  const Outcome outcome = run(R"(pagegrind run --save pipe.pgt -- sh -c 'echo abc | rev' &&
    pagegrind run --save make.pgt -- make --no-print-directory -j2 PROGRAMS=$PROGRAMS)");
  EXPECT_EQ(outcome.status, 0) << outcome;
  EXPECT_EQ(outcome.out, "cba\n");
  EXPECT_TRUE(says(load("pipe.pgt").story(), "3:end"));  // two forks and an exec
  const Recording make = load("make.pgt");
  EXPECT_EQ(make.count_in_arena(AccessKind::kRead), 2);
  EXPECT_TRUE(make.summary.notes.empty());
}

TEST_F(Processes, ASetuidChildRunsUncaptured) {
  const Outcome outcome = run(R"(cp /bin/echo special && chmod u+s special &&
    pagegrind record -o trace.pgt -- sh -c './special hello; $0 replaced' $PROGRAMS/processes)");
  EXPECT_EQ(outcome.out, "hello\n") << outcome;
  const Recording recording = load("trace.pgt");
  EXPECT_TRUE(recording.notes("special was not captured"));
  EXPECT_EQ(recording.count_in_arena(AccessKind::kRead), 1);
}

}  // namespace
}  // namespace pagegrind::test
