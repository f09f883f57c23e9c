// The page of pagegrind size.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "tests/html/browser.h"

namespace pagegrind::test {
namespace {

using testing::HasSubstr;

TEST(SizePage, ShowsTheAnswerTheChartsAndEveryLimitAtAnyWidth) {
  Workspace workspace;
  std::string lines;
  for (int i = 0; i < 3 * 2048; ++i) lines += fmt::format("0x{:x} W\n", (4096 + i % 2048) * 4096);
  workspace.write("<b>&.txt", lines);
  const Outcome outcome = workspace.run("pagegrind size --html p.html --json p.json '<b>&.txt'");
  ASSERT_EQ(outcome.status, 0) << outcome;
  const json answer = json::parse(workspace.read("p.json"));

  Browser browser(workspace);
  for (const int width : {1200, 380}) {
    browser.open("p.html", width);
    EXPECT_EQ(browser.text("h1"), "<b>&.txt");
    EXPECT_THAT(browser.text("#top"), HasSubstr("8 MiB of anonymous memory"));
    EXPECT_THAT(browser.text("#limits"), HasSubstr("docker run --memory 10m"));
    EXPECT_THAT(browser.text("#slowdown"), HasSubstr("Memory limit (MiB)"));
    EXPECT_THAT(browser.text("#over-time"), HasSubstr("working set"));
    EXPECT_EQ(browser.probe("texts", {"#trials tbody tr"}).size(),
              answer["curve"].size() + answer["curve_without_swap"].size());
    EXPECT_EQ(browser.probe("flaws"), json::array());
  }
  EXPECT_THAT(browser.complaints(), testing::IsEmpty());
}

}  // namespace
}  // namespace pagegrind::test
