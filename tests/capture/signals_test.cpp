#include "tests/capture/recording.h"

namespace pagegrind::test {
namespace {

using Signals = CaptureTest;

TEST_F(Signals, AProgramThatResumesAfterAFaultComputesWhatItDoesNatively) {
  for (const std::string way : {"barrier", "growing-file", "probe", "divide", "constants"}) {
    const std::string program = "$PROGRAMS/faults " + way;
    ASSERT_EQ(run(program).status, 0) << way;
    EXPECT_EQ(run("pagegrind record -o trace.pgt " + program).status, 0) << way;
  }
}

// The shell has job control and a terminal. The program is waiting, computing, or has a handler
// that tidies up and then stops it.
TEST_F(Signals, ControlZStopsTheProgramAndFgContinuesIt) {
  workspace_.write("job", R"(
    state() { cut -d ' ' -f 3 /proc/$(cat ready)/stat; }
    set -m
    pagegrind record -o trace.pgt "$@"
    echo $? $(state) >seen
    touch stopped
    fg
    echo $? >>seen
    touch over)");
  for (const std::string way : {"wait", "spin", "stop-in-handler"}) {
    const Outcome outcome = run("rm -f ready stopped over; way=" + way + R"sh(
      { await ready; printf '\032'; await stopped
        kill $(cat ready); await over; } |
      env --default-signal script -qec "bash job $PROGRAMS/endings $way" /dev/null)sh");
    EXPECT_EQ(workspace_.read("seen"), "148 T\n143\n") << way << outcome;
    EXPECT_TRUE(load("trace.pgt").summary.complete);
  }
}

}  // namespace
}  // namespace pagegrind::test
