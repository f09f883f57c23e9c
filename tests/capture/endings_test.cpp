#include <csignal>

#include "tests/capture/recording.h"

namespace pagegrind::test {
namespace {

class Endings : public CaptureTest {
 protected:
  void expect_results_so_far(const Outcome& outcome, int signal) const {
    EXPECT_EQ(outcome.status, 128 + signal) << outcome;
    EXPECT_TRUE(says(outcome.out + outcome.err, "ws-clock"));
    const Recording recording = load("trace.pgt");
    EXPECT_TRUE(recording.summary.complete);
    EXPECT_EQ(recording.story(), "r0");
  }
};

TEST_F(Endings, ControlCOnATerminal) {
  expect_results_so_far(run(R"({ await ready; printf '\003'; await results.csv; } |
    env --default-signal script -qec \
      "exec pagegrind run --save trace.pgt --csv results.csv $PROGRAMS/endings wait" /dev/null)"),
                        SIGINT);
}

TEST_F(Endings, SigtermToPagegrind) {
  expect_results_so_far(run(R"(pagegrind run --save trace.pgt $PROGRAMS/endings wait &
    await ready; kill -TERM $!; wait $!)"),
                        SIGTERM);
}

TEST_F(Endings, ACrashOfTheProgram) {
  expect_results_so_far(run("pagegrind run --save trace.pgt $PROGRAMS/endings crash"), SIGSEGV);
}

TEST_F(Endings, TheSignalIsNamedLiveAndInTheTrace) {
  for (const char* command : {"run --save trace.pgt -- sh -c 'kill -ABRT $$'", "info trace.pgt",
                              "record -o trace.pgt -- sh -c 'kill -ABRT $$'", "replay trace.pgt"}) {
    const Outcome outcome = run(std::string("pagegrind ") + command);
    EXPECT_TRUE(says(outcome.out + outcome.err, "1 process traced; ended by SIGABRT"));
  }
  EXPECT_EQ(load("trace.pgt").summary.program, (ProgramRun{1, 128 + SIGABRT, SIGABRT}));
}

TEST_F(Endings, AHighExitStatusIsNoSignalAndAnExecNoProcess) {
  const Outcome outcome =
      run("pagegrind record -o trace.pgt -- sh -c '$0 exec; (:); exit 134' $PROGRAMS/processes");
  EXPECT_TRUE(says(outcome.err, "3 processes traced; exit status 134"));
  EXPECT_EQ(load("trace.pgt").summary.program, (ProgramRun{3, 134, 0}));
}

TEST_F(Endings, MaxReferencesIsExactAndStopsEveryProcess) {
  const Outcome outcome = run(R"(set -o pipefail; pagegrind run --save trace.pgt \
    --max-references 123456 -- sh -c 'sleep 999 & $0 for-ever; sleep 999' $PROGRAMS/endings | cat)");
  EXPECT_EQ(outcome.status, 0) << outcome;
  EXPECT_TRUE(says(outcome.err, "123,456 references"));
  const Recording recording = load("trace.pgt");
  EXPECT_TRUE(recording.summary.complete);
  EXPECT_EQ(recording.accesses().size(), 123456);
}

TEST_F(Endings, SigkillOfTheProgramLeavesATraceThatSaysSo) {
  const Outcome outcome = run(R"(pagegrind run --save trace.pgt $PROGRAMS/endings wait &
    await ready; kill -KILL $(cat ready); wait $!)");
  EXPECT_EQ(outcome.status, 128 + SIGKILL) << outcome;
  EXPECT_TRUE(says(outcome.err, "incomplete"));
  EXPECT_EQ(load("trace.pgt").story(), "r0");
  EXPECT_EQ(run("pagegrind replay trace.pgt").status, 1);
}

TEST_F(Endings, SigkillOfPagegrindLeavesWholeFramesAndEndsTheProgram) {
  const Outcome outcome = run(R"({
    TMPDIR=$PWD pagegrind record -o trace.pgt $PROGRAMS/endings for-ever &
    await trace.pgt; until [ $(stat -c %s trace.pgt) -gt 100000 ]; do sleep 0.01; done
    kill -KILL $!; } 2>&1 | cat)");
  EXPECT_TRUE(says(outcome.out, "the reader has gone"));
  const Recording recording = load("trace.pgt");
  EXPECT_FALSE(recording.summary.complete);
  EXPECT_GT(recording.accesses().size(), 1000);
}

TEST_F(Endings, AFullDiskIsAFailure) {
  for (const std::string command :
       {"pagegrind record -o trace.pgt",
        "VALGRIND_LIB=$TOOL valgrind --tool=pagegrind --out=trace.pgt"}) {
    const Outcome outcome = run("ulimit -f 200; " + command + " $PROGRAMS/endings for-ever");
    EXPECT_EQ(outcome.status, 125) << outcome;
    EXPECT_TRUE(says(outcome.err, "trace.pgt: cannot write"));
    EXPECT_FALSE(load("trace.pgt").summary.complete);
  }
}

TEST_F(Endings, AReaderThatDiesIsAFailure) {
  for (const std::string command :
       {"pagegrind record -o pipe", "VALGRIND_LIB=$TOOL valgrind --tool=pagegrind --out=pipe"}) {
    const Outcome outcome = run("rm -f pipe; mkfifo pipe; head -c 5000 pipe >/dev/null &\n" +
                                command + " $PROGRAMS/endings for-ever");
    EXPECT_EQ(outcome.status, 125) << outcome;
    EXPECT_TRUE(says(outcome.err, "pipe: cannot write"));
  }
}

}  // namespace
}  // namespace pagegrind::test
