#include "tests/capture/recording.h"

namespace pagegrind::test {
namespace {

using Signals = CaptureTest;

TEST_F(Signals, AProgramThatResumesAfterAFaultComputesWhatItDoesNatively) {
  for (const std::string way : {"barrier", "growing-file", "probe", "divide"}) {
    const std::string program = "$PROGRAMS/faults " + way;
    ASSERT_EQ(run(program).status, 0) << way;
    EXPECT_EQ(run("pagegrind record -o trace.pgt " + program).status, 0) << way;
  }
}

}  // namespace
}  // namespace pagegrind::test
