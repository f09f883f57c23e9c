// The page of pagegrind why. tests/why/made_trace.h works out its figures.
#include <gmock/gmock.h>

#include "tests/html/browser.h"
#include "tests/why/made_trace.h"

namespace pagegrind::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class WhyPage : public testing::Test, public Workspace {
 protected:
  void show(const std::string& trace, const std::string& options = "", int width = 1200) {
    write("t.pgt", trace);
    const Outcome outcome = run("pagegrind why --policy lru --frames 10 t.pgt --html p " + options);
    ASSERT_EQ(outcome.status, 0) << outcome;
    run("mv p p.html");
    browser_.open("p.html", width);
  }

  void TearDown() override {
    EXPECT_EQ(browser_.probe("flaws"), json::array());
    EXPECT_THAT(browser_.complaints(), IsEmpty());
  }

  std::vector<std::string> texts(const std::string& selector) {
    return browser_.probe("texts", {selector});
  }

  // As a share of the graph's.
  double width_of(const std::string& name) {
    return browser_.evaluate(
        "[...document.querySelectorAll('#flame button')].find(each => each.textContent === " +
        json(name).dump() + ").offsetWidth / document.querySelector('#flame').offsetWidth");
  }

  Browser browser_{*this};
};

TEST_F(WhyPage, TheFlameGraphZoomsAndSearches) {
  show(trace_of_odd_names());
  EXPECT_THAT(texts("#flame button"),
              ElementsAre("all", "main", kShiftName, kMarkupName, kFormulaName));
  EXPECT_NEAR(width_of(kShiftName), 500.0 / 600, 0.002);
  browser_.click("#flame button", kShiftName);
  EXPECT_NEAR(width_of(kMarkupName), 200.0 / 500, 0.002);
  EXPECT_THAT(texts("#flame .caller"), ElementsAre("all", "main"));
  browser_.click("#flame button", "all");
  browser_.probe("choose", {"measure", "faults"});
  EXPECT_NEAR(width_of(kFormulaName), 100.0 / 700, 0.002);

  browser_.click("#search");
  browser_.type("</SCRIPT>");
  EXPECT_THAT(texts("#flame .match"), ElementsAre(kMarkupName));
  EXPECT_EQ(browser_.text("#matched"), "faults: 200 (29%)");
  browser_.probe("choose", {"stacks", "code that allocated"});
  EXPECT_THAT(texts("#flame button"), ElementsAre("all", "main", "load"));
}

TEST_F(WhyPage, TheTablesSortOnAPhoneToo) {
  show(trace_of_odd_names(), "", 380);
  const std::string names = "#entries td:first-child :first-child";
  EXPECT_THAT(texts(names), ElementsAre(kShiftName, kMarkupName, kFormulaName, "main"));
  browser_.click("#entries th button", "swap writes");
  EXPECT_EQ(texts(names).front(), "main");
  browser_.click("#entries th button", "swap writes");
  EXPECT_EQ(texts(names).back(), "main");
  browser_.probe("choose", {"by", "allocation"});
  EXPECT_THAT(texts("#entries .number:not(th)"),
              ElementsAre("600", "100", "700", "100", "50 KiB", "400 KiB", "0%", "1.6%"));
}

TEST_F(WhyPage, ShowsWhatChanged) {
  MadeTrace old;
  const SiteId main = old.site(kNoSite, "main");
  for (int pass = 0; pass < 3; ++pass) old.use(main, AccessKind::kRead, 0, 100);
  write("old.pgt", old.bytes());
  show(trace_of_odd_names(), "--against old.pgt");
  EXPECT_THAT(texts("#entries .better"), ElementsAre("−200"));
  EXPECT_THAT(browser_.text("#top"), HasSubstr("Old, old.pgt: 200 refaults"));
}

TEST_F(WhyPage, StaysSmallWithManyLongNames) {
  MadeTrace trace;
  const SiteId main = trace.site(kNoSite, "main");
  for (Address page = 0; page < 1500; ++page) {
    const SiteId code = trace.site(main, std::string(700, '<') + std::to_string(page));
    trace.use(code, AccessKind::kRead, page);
  }
  show(trace.bytes());
  EXPECT_LT(read("p.html").size(), 5'000'000U);
  browser_.click("#flame button", "main");
  EXPECT_EQ(browser_.text("#pointed"), "main · faults: 1,500 (100%)");
}

}  // namespace
}  // namespace pagegrind::test
