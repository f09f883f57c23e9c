// `pagegrind size` on real programs, and the closing line of `run`.
#include <gmock/gmock.h>

#include <regex>

#include "tests/support/workspace.h"

namespace pagegrind::test {
namespace {

class SizeOfProgram : public testing::Test, public Workspace {
 protected:
  double mebibytes(const std::string& member) const {
    const std::string text = read("size.json");
    std::smatch found;
    EXPECT_TRUE(std::regex_search(text, found, std::regex('"' + member + R"(": *(\d+))"))) << text;
    return std::stod(found[1]) / (1 << 20);
  }
};

TEST_F(SizeOfProgram, ABufferIsNeededAndAFileThatIsReadOnceIsNot) {
  write("file", std::string(24 << 20, 'x'));
  const Outcome outcome = run(
      "pagegrind size --json size.json --save dd.pgt -- dd if=file of=/dev/null bs=8M status=none");
  ASSERT_EQ(outcome.status, 0) << outcome;
  EXPECT_EQ(outcome.out, "");
  EXPECT_THAT(outcome.err, testing::Not(testing::HasSubstr("Warning")));
  EXPECT_NEAR(mebibytes("anonymous_bytes"), 8.5, 0.5);
  EXPECT_NEAR(mebibytes("peak_bytes"), 35, 3);
  EXPECT_NEAR(mebibytes("least_without_swap_bytes"), 9.5, 1.5);

  const double enough = mebibytes("enough_bytes");
  EXPECT_LT(enough, 16);
  ASSERT_EQ(run("pagegrind size --json size.json dd.pgt").status, 0);
  EXPECT_EQ(mebibytes("enough_bytes"), enough);
}

TEST_F(SizeOfProgram, OneThatFailsOrIsKilledGetsAWarningAndKeepsItsStatus) {
  const Outcome failed = run("pagegrind size -- sh -c 'exit 7'");
  EXPECT_EQ(failed.status, 7);
  EXPECT_THAT(failed.err, testing::HasSubstr("Warning: The program failed"));
  const Outcome killed = run("pagegrind size -- sh -c 'kill $$'");
  EXPECT_EQ(killed.status, 143);
  EXPECT_THAT(killed.err, testing::HasSubstr("SIGTERM"));
  EXPECT_THAT(killed.err, testing::HasSubstr("is enough"));
}

TEST_F(SizeOfProgram, RunEndsWithThePeakThatSizeFinds) {
  for (const std::string model : {"papers", "linux", "linux --in-process --memory 1M"}) {
    const Outcome outcome = run("pagegrind run --policy clock --save true.pgt --model " + model +
                                " -- true 2>&1 | tail -n 1");
    std::smatch found;
    ASSERT_TRUE(std::regex_search(outcome.out, found,
                                  std::regex(R"(^Peak memory: (.*?B)\. .*pagegrind size)")))
        << outcome;
    EXPECT_THAT(run("pagegrind size true.pgt").out,
                testing::HasSubstr("takes " + found.str(1) + " at its peak"));
  }
}

}  // namespace
}  // namespace pagegrind::test
