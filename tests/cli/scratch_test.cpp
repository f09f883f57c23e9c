// What later passes keep in $TMPDIR, and what happens when the machine has too little room.
#include <gtest/gtest.h>

#include "tests/support/workspace.h"

namespace pagegrind::test {
namespace {

class Scratch : public ::testing::Test, public Workspace {
 protected:
  Scratch() { run("pagegrind generate --references 300000 --pages 5000 -o trace.pgt"); }
};

TEST_F(Scratch, AFileIsReadAgainWithoutAny) {
  for (const std::string trace : {"trace.pgt", "- <trace.pgt"}) {
    const Outcome outcome = run("TMPDIR=/nowhere pagegrind replay --policy lru " + trace);
    EXPECT_EQ(outcome.status, 0) << outcome;
  }
}

TEST_F(Scratch, APipeAndOptNeedNoFileLargerThanTheTraceAndAHalf) {
  const Outcome outcome = run(R"(
    replay="pagegrind replay --policy lru,opt --csv -"
    $replay - <trace.pgt >file.csv
    cat trace.pgt | prlimit --fsize=$(($(stat -c %s trace.pgt) * 3 / 2)) $replay - >pipe.csv
    cmp file.csv pipe.csv && wc -l <pipe.csv)");
  EXPECT_EQ(outcome.out, "5\n") << outcome;
}

TEST_F(Scratch, TheMessageSaysWhatToDoWhenThereIsNoRoom) {
  const Outcome outcome = run("cat trace.pgt | TMPDIR=/nowhere pagegrind replay --policy lru -");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_NE(outcome.err.find("set TMPDIR to a folder with room"), std::string::npos) << outcome;
}

// Each thread's stack is as large as ulimit -s says.
TEST_F(Scratch, AThreadThatCannotStartIsALackOfMemory) {
  if (run("ulimit -v 2000000; pagegrind --version").status != 0) {
    GTEST_SKIP() << "a sanitizer's build cannot run under ulimit -v";
  }
  const Outcome outcome =
      run("ulimit -v 2000000; ulimit -s 1000000; pagegrind replay --jobs 8 --frames 9 trace.pgt");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_NE(outcome.err.find("out of memory"), std::string::npos) << outcome;
}

}  // namespace
}  // namespace pagegrind::test
