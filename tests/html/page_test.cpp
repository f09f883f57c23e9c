#include <fmt/core.h>
#include <gmock/gmock.h>

#include <cmath>
#include <set>

#include "tests/html/browser.h"

namespace pagegrind::test {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::IsSupersetOf;
using testing::Not;
using testing::SizeIs;
using testing::StartsWith;

class Page : public testing::Test {
 protected:
  void SetUp() override {
    run("pagegrind generate --references 30000 --pages 600 --locality 80/20 -o a.pgt");
  }

  void TearDown() override { expect_sound(); }

  void run(const std::string& script) {
    const Outcome outcome = workspace_.run("set -e\n" + script);
    ASSERT_EQ(outcome.status, 0) << outcome;
  }

  void show(const std::string& arguments, int width = 1200) {
    run("pagegrind " + arguments + " --json r.json --html r.html");
    results_ = json::parse(workspace_.read("r.json"));
    browser_.open("r.html", width);
    expect_sound();
  }

  void expect_sound() {
    EXPECT_THAT(strings("flaws"), IsEmpty());
    EXPECT_THAT(browser_.complaints(), IsEmpty());
  }

  std::vector<std::string> strings(const std::string& function,
                                   const std::vector<json>& arguments = {}) {
    return browser_.probe(function, arguments);
  }

  double cell(const std::string& policy, const std::string& memory, const std::string& column,
              const std::string& trace = "a.pgt") const {
    for (const json& row : results_["results"]) {
      if (row["policy"] == policy && row["memory"] == memory && row["trace"] == trace) {
        return row[column];
      }
    }
    throw std::out_of_range("no row of " + policy);
  }

  // The marks of one series lie at these values, to within the rounding of the axis's ticks.
  void expect_drawn(const std::string& chart, const std::string& kind, const std::string& name,
                    const std::string& axis, const std::vector<double>& values) {
    const json marks = browser_.probe("marks", {chart, kind, name});
    ASSERT_EQ(marks.size(), values.size()) << chart << ", " << name;
    for (std::size_t i = 0; i < values.size(); ++i) {
      EXPECT_NEAR(marks[i][axis].get<double>(), values[i], 1.5 * marks[i]["d" + axis].get<double>())
          << chart << ", " << name;
    }
  }

  std::vector<std::string> saved_texts(const std::string& chart) {
    const std::string file = browser_.download("#" + chart + " .save");
    EXPECT_EQ(file, chart + ".svg");
    return strings("svgTexts", {workspace_.read(file)});
  }

  Workspace workspace_;
  Browser browser_{workspace_};
  json results_;
};

constexpr const char* kUsual =
    "replay --policy clock,ws-clock,craw,opt,bound,hybrid-lru,mhr-lru --memory 10%,20%,30% a.pgt";

TEST_F(Page, DrawsTheValuesOfTheJson) {
  show(kUsual);
  for (const std::string policy : {"clock", "ws-clock", "craw", "mhr-lru"}) {
    const auto by_size = [&](const char* column, double unit) {
      return std::vector{cell(policy, "10%", column) / unit, cell(policy, "20%", column) / unit,
                         cell(policy, "30%", column) / unit};
    };
    const double faults = cell(policy, "10%", "faults");
    expect_drawn("memory-faults", "symbol", policy, "x", {10, 20, 30});
    expect_drawn("memory-faults", "symbol", policy, "y", by_size("faults", 1));
    expect_drawn("memory-written-bytes", "symbol", policy, "y", by_size("written_bytes", 1 << 20));
    expect_drawn("memory-time-ns", "symbol", policy, "y", by_size("time_ns", 1e6));
    expect_drawn("rank-faults", "rect", policy, "x", {faults / cell("clock", "10%", "faults")});
    expect_drawn("trade-off", "symbol", policy, "x", {faults});
    expect_drawn("trade-off", "symbol", policy, "y", {by_size("written_bytes", 1 << 20)[0]});
  }
  const json& state = results_["results"][1]["series"]["state"];
  expect_drawn("state-coefficient", "line", "ws-clock", "y", {state["coefficient"].back()});

  browser_.probe("choose", {"pace", "running totals"});
  expect_drawn("time-faults", "line", "craw", "y", {cell("craw", "10%", "faults")});
  expect_drawn("time-faults", "line", "craw", "x", {30000});

  std::vector<double> totals{cell("mhr-lru", "10%", "pcm_writes"),
                             cell("hybrid-lru", "10%", "pcm_writes")};
  std::ranges::sort(totals);
  expect_drawn("pcm-sources", "rect", "moved from DRAM", "x", totals);

  const json& profile = results_["traces"][0]["profile"];
  std::vector<double> shares;
  for (const double pages : profile["dirtiness"]["pages"]) {
    shares.push_back(100 * pages / profile["dirtiness"]["written_pages"].get<double>());
  }
  expect_drawn("dirtiness", "rect", "", "y", shares);

  std::vector<double> tops;
  const double band = profile["heat_map"]["pages_per_cell"];
  const double footprint = results_["traces"][0]["footprint_pages"];
  for (const json& column : profile["heat_map"]["writes"]) {
    double top = 0;
    for (const int count : column) {
      top = std::min(top + band, footprint);
      if (count > 0) tops.push_back(top);
    }
  }
  expect_drawn("heat-writes", "rect", "", "y", tops);
}

TEST_F(Page, SpeaksAsTheKernelDoesUnderLinux) {
  show("replay --policy linux-mglru,fifo --memory 50%,70% a.pgt");
  EXPECT_THAT(browser_.text("#top"), AllOf(HasSubstr("model is that of Linux"),
                                           HasSubstr("major faults"), HasSubstr("swap-outs")));
  expect_drawn("memory-swap-ins", "symbol", "fifo", "y",
               {cell("fifo", "50%", "swap_ins"), cell("fifo", "70%", "swap_ins")});
  expect_drawn("trade-off", "symbol", "fifo", "y", {cell("fifo", "50%", "swap_outs")});
  EXPECT_THAT(strings("texts", {"#rows th"}),
              ElementsAre("Policy", "Memory", "Major faults", "Minor faults", "Swap-ins",
                          "Swap-outs", "File reads", "Peak", "OOM kill", "Time"));
  EXPECT_THAT(browser_.text("main"),
              AllOf(HasSubstr("Anonymous memory over time"), Not(HasSubstr("frames"))));
}

// Belady's string in three frames: FIFO takes 9 faults, LRU 10 and the optimum 7. The device makes
// time the number of faults.
TEST_F(Page, StartsWithTheAnswer) {
  run("printf 'R 0x%d000\\n' 1 2 3 4 1 2 5 1 2 3 4 5 >belady.txt");
  const std::string replay =
      "replay belady.txt --device custom:read-ns=1:write-ns=1:dram-read-ns=0 --policy ";
  show(replay + "lru,fifo,opt,bound --frames 3");
  EXPECT_EQ(browser_.text("#top .answer"),
            "fifo costs least: against lru it takes 10% less time, with 10% fewer faults. "
            "Against bound, which no policy can beat, it has 29% more faults.");

  // In four frames FIFO takes 10 and LRU 8, and the root of 10/9 * 8/10 is 0.943.
  show(replay + "lru,fifo --frames 3,4");
  EXPECT_THAT(browser_.text("#top"),
              AllOf(HasSubstr("lru costs least overall: against the next best, fifo, it takes "
                              "5.7% less time"),
                    HasSubstr("2 sizes of memory; lru is first in 1")));

  show(replay + "lru,fifo --frames 5");
  EXPECT_THAT(browser_.text("#top .answer"),
              StartsWith("All 2 policies cost the same: lru takes 5 faults, writes 0 B"));
}

// Made-up rows, of which the test sets the columns that it needs.
constexpr const char* kEditRows = R"(
  edit() { pagegrind replay --json made.json a.pgt "${@:2}" && jq "$1" made.json >edited.json; }
  edit )";

// 100 pages are fewer writes than 1,000 lines, but 409,600 bytes are more than 64,000.
TEST_F(Page, JudgesHybridMemoryByBytes) {
  run(std::string(kEditRows) + R"('
    .results[0] += {pcm_writes: 100, pcm_writes_in_place: 0, pcm_fills: 100, migrations_to_pcm: 0} |
    .results[1] += {pcm_writes: 1000, pcm_writes_in_place: 1000, pcm_fills: 0, migrations_to_pcm: 0}
    ' --policy hybrid-lru,mhr-lru --frames 50)");
  show("report edited.json");
  EXPECT_THAT(browser_.text("#top .answer"),
              HasSubstr("mhr-lru writes the fewest bytes to PCM: 84% less than hybrid-lru. If a "
                        "line and a whole page each count as one write, hybrid-lru has fewest."));
}

TEST_F(Page, WordsAWinnerThatIsNeverFirst) {
  run(std::string(kEditRows) +
      "'reduce ([1, 2, 9, 9, 2, 1] | to_entries[]) as $t (.; .results[$t.key].time_ns = $t.value)' "
      "--policy fifo,lru,clock --frames 50,60");
  show("report edited.json");
  EXPECT_THAT(browser_.text("#top"), HasSubstr("lru has the best mean, though it leads nowhere"));
}

TEST_F(Page, NamesMergedSections) {
  run(R"(for name in one two; do
      printf '%s\n' 'policy = "lru"' 'frames = [5, 50]' "traces.t$name = {references = 999}" \
        '[[claim]]' 'statement = "Memory helps"' 'value = "faults"' 'where.memory = 50' \
        'baseline.memory = 5' 'below = 1' >$name.toml
      pagegrind experiment $name.toml --json $name.json
    done)");
  show("report one.json two.json");
  EXPECT_THAT(browser_.text("#claims"),
              AllOf(HasSubstr("one: Memory helps"), HasSubstr("two: Memory helps")));
  browser_.probe("choose", {"run", "ttwo"});
  EXPECT_EQ(browser_.text("#memory h2"), "Against memory size · ttwo");
}

TEST_F(Page, HasMoreSizesOnItsCurvesThanInTheRows) {
  show("replay --policy lru --memory 2%,5%,10%,20%,30%,50%,70%,100% a.pgt");
  std::vector<double> faults;
  for (const json& row : results_["results"]) faults.push_back(row["faults"]);
  run("pagegrind replay --policy lru --csv plain.csv a.pgt >plain.txt\n"
      "pagegrind replay --policy lru --csv with.csv --html with.html a.pgt | cmp plain.txt\n"
      "cmp plain.csv with.csv");
  show("replay --policy lru a.pgt");
  EXPECT_THAT(results_["results"], SizeIs(2));
  expect_drawn("memory-faults", "symbol", "lru", "y", faults);
}

TEST_F(Page, ObeysItsControls) {
  run("pagegrind generate --references 20000 --pages 300 --seed 2 -o b.pgt");
  show(std::string(kUsual) + " b.pgt");

  browser_.click("#controls button", "craw");
  expect_drawn("memory-faults", "symbol", "craw", "y", {});
  expect_drawn("rank-faults", "rect", "craw", "x", {});
  browser_.click("#controls button", "none");
  EXPECT_THAT(strings("charts"), ElementsAre("heat-reads", "heat-writes", "dirtiness", "skew"));
  expect_sound();
  browser_.click("#controls button", "all");

  browser_.probe("choose", {"run", "b.pgt"});
  browser_.probe("choose", {"size", "30%"});
  browser_.probe("choose", {"baseline", "opt"});
  browser_.probe("choose", {"measure", "Page faults"});
  browser_.probe("choose", {"scale", "relative"});
  const auto ratio = [&](const char* memory, const char* trace) {
    return cell("craw", memory, "faults", trace) / cell("opt", memory, "faults", trace);
  };
  expect_drawn("rank-faults", "rect", "craw", "x", {ratio("30%", "b.pgt")});
  expect_drawn("traces-faults", "rect", "craw", "y",
               {ratio("30%", "a.pgt"), ratio("30%", "b.pgt")});
  expect_drawn("memory-faults", "symbol", "craw", "y",
               {ratio("10%", "b.pgt"), ratio("20%", "b.pgt"), ratio("30%", "b.pgt")});

  browser_.point_at(browser_.probe("revealMark", {"memory-faults", "symbol", "opt", 1}));
  std::string tip = browser_.text("#tooltip");
  std::erase(tip, ',');
  EXPECT_THAT(
      tip,
      AllOf(HasSubstr("Memory: 20%"),
            HasSubstr(fmt::format("Page faults: {}\n", cell("opt", "20%", "faults", "b.pgt")))));

  browser_.probe("choose", {"scale", "totals, log"});
  browser_.probe("choose", {"state", "w1_pages"});
  EXPECT_THAT(strings("charts"), Contains("state-w1-pages"));
}

TEST_F(Page, SortsAndFiltersThousandsOfRows) {
  show("replay --policy all --frames $(seq -s, 10 5 345) --interval 10000 a.pgt");
  std::vector<std::uint64_t> faults;
  for (const json& row : results_["results"]) faults.push_back(row["faults"]);
  ASSERT_GT(faults.size(), 2000);
  std::ranges::sort(faults);

  browser_.click("#all-columns");
  const std::string first = "#rows td:nth-child(8)";
  browser_.click("#sort-faults");
  EXPECT_EQ(browser_.text(first), std::to_string(faults.front()));
  browser_.click("#page-next");
  EXPECT_EQ(browser_.text(first), std::to_string(faults[50]));
  browser_.click("#sort-faults");
  EXPECT_EQ(browser_.text(first), std::to_string(faults.back()));

  browser_.click("#filter");
  browser_.type("sieve 345");
  EXPECT_THAT(strings("texts", {"#rows td:nth-child(2)"}), ElementsAre("sieve"));
}

TEST_F(Page, GivesEachPolicyALookOfItsOwnInEveryReport) {
  show("replay --policy all a.pgt", 360);
  const json looks = browser_.probe("looks");
  EXPECT_THAT(std::set<std::string>(looks.begin(), looks.end()), SizeIs(looks.size()));

  // In another order, a policy with no fixed look would get another.
  std::string reversed;
  for (const json& row : results_["results"]) {
    if (row["memory"] == "10%") reversed.insert(0, row["policy"].get<std::string>() + ",");
  }
  show("replay --policy " + reversed + "ws-clock:coefficient=2 a.pgt");
  json others = browser_.probe("looks");
  others.erase("ws-clock:coefficient=2");
  EXPECT_EQ(others, looks);
}

TEST_F(Page, SavesEachChartAsAnSvgThatExplainsItself) {
  show(kUsual);
  browser_.click("#controls button", "craw");
  EXPECT_THAT(saved_texts("memory-faults"),
              AllOf(IsSupersetOf({"Page faults against memory", "a.pgt", "Page faults",
                                  "Memory (% of the footprint)", "clock", "ws-clock", "bound"}),
                    Not(Contains("craw"))));
  for (const char* chart : {"rank-time-ns", "trade-off", "pcm-sources", "heat-reads", "skew"}) {
    EXPECT_THAT(saved_texts(chart), Contains(StartsWith("a.pgt"))) << chart;
  }

  run("'" + source_path("scripts/report-svg") + "' r.html first.svg");
  EXPECT_THAT(strings("svgTexts", {workspace_.read("first.svg")}), Contains("Time against memory"));
}

TEST_F(Page, ShowsAnExperimentsFindingsFirst) {
  workspace_.write("e.toml", R"(
    title = "<b>Deferral</b>"
    notes = ["<img src=x> stands in"]
    policy = ["clock", "craw", "ws-clock:coefficient={1,2}"]
    memory = ["10%", "30%"]
    seed = [1, 2]
    traces.t = { references = 5000, pages = 200, locality = "80/20" }
    claim = [
      { statement = "Some", value = "faults", above = 0, paper = "many" },
      { statement = "None", value = "faults", at-most = 0 },
      { statement = "So many", value = "faults" },
    ]
    [[figure]]
    title = "Lines"
    value = "faults"
    x = "memory"
    series = "policy"
    where.policy = ["craw", "ws-clock:coefficient={1,2}"]
    [[figure]]
    title = "Bars"
    value = ["faults", "written_bytes"]
    x = "policy"
    panels = "value")");
  show("experiment e.toml");
  EXPECT_THAT(browser_.text("#top"),
              AllOf(HasSubstr("<b>Deferral</b>"), HasSubstr("1 of 2 claims holds"),
                    HasSubstr("costs least")));
  EXPECT_THAT(browser_.text("#findings"), StartsWith("<img src=x> stands in"));
  EXPECT_THAT(strings("texts", {".verdict"}),
              ElementsAre("✓ holds", "✗ does not hold", "for context"));
  EXPECT_EQ(strings("charts").front(), "figure-1");

  // The first figure has no clock, but must leave it its look.
  const json looks = browser_.probe("looks");
  EXPECT_THAT(std::set<std::string>(looks.begin(), looks.end()), SizeIs(4));

  const json& points = results_["findings"]["figures"][0]["panels"][0]["series"][0]["points"];
  expect_drawn("figure-1", "symbol", "craw", "y", {points[0]["y"], points[1]["y"]});
  browser_.point_at(browser_.probe("revealMark", {"figure-1", "symbol", "craw", 0}));
  EXPECT_THAT(browser_.text("#tooltip"), HasSubstr("over the seeds"));

  browser_.click("#figure-1 .legend button", "craw");
  expect_drawn("figure-1", "symbol", "craw", "y", {});
  EXPECT_THAT(saved_texts("figure-2"), IsSupersetOf({"Bars", "clock", "written bytes"}));
  browser_.open("r.html", 360);
  expect_sound();

  show("experiment e.toml --shard 1/2");
  EXPECT_THAT(browser_.text("#top"), HasSubstr("shard 1 of 2"));
}

TEST_F(Page, ShowsNamesAsText) {
  const std::string markup = "</script><img src=x onerror=alert(1)>";
  run(fmt::format(R"(mkdir '<'; cp a.pgt '{}'; cp a.pgt =1+1; cp a.pgt $'<!--<script>\x01\xff"&')",
                  markup));
  show(fmt::format("replay --csv r.csv '{}' =1+1 '<!--'*", markup));
  for (const char* place : {"h1", "#choose-run", "#rows", "#command", "#settings dl"}) {
    EXPECT_THAT(browser_.text(place), HasSubstr(markup)) << place;
  }
  EXPECT_THAT(saved_texts("memory-faults"), Contains(markup));
  EXPECT_THAT(saved_texts("traces-time-ns"), Contains("<!--<script>\uFFFD\uFFFD\"&"));
  EXPECT_THAT(workspace_.read("r.csv"), AllOf(HasSubstr("\n'=1+1,clock,"), Not(HasSubstr("\n="))));
}

TEST_F(Page, SuitsSparseResultsOnAPhone) {
  constexpr int kPhone = 360;
  show("replay --policy lru --frames 50 --seed 18446744073709551615 a.pgt", kPhone);
  EXPECT_THAT(browser_.text("#top .answer"), StartsWith("lru takes"));
  EXPECT_THAT(browser_.text("#settings"), HasSubstr("18446744073709551615"));
  expect_drawn("rank-faults", "rect", "lru", "x", {cell("lru", "50", "faults")});

  show("replay --policy bound a.pgt", kPhone);
  EXPECT_THAT(browser_.text("#top .answer"), StartsWith("The least possible is"));

  show("replay --policy hybrid-lru,mhr-lru --warmup 9000 --interval 1 a.pgt", kPhone);
  browser_.probe("choose", {"pace", "running totals"});
  expect_drawn("time-pcm-writes", "line", "mhr-lru", "y", {cell("mhr-lru", "10%", "pcm_writes")});
  expect_drawn("time-pcm-writes", "line", "mhr-lru", "x", {21000});

  show("replay --policy lru --frames 100,120,140,160,180,200,1024 a.pgt");
  EXPECT_THAT(strings("texts", {"#memory-faults .role-axis-label text"}),
              IsSupersetOf({"100", "120", "140", "160", "180", "200", "1,024"}));

  run("pagegrind generate --references 1000 --write-ratio 0 -o reads.pgt");
  show("replay reads.pgt", kPhone);
  EXPECT_THAT(browser_.text("#rank-written-bytes"), HasSubstr("It is 0"));
  EXPECT_THAT(browser_.text("#heat-writes"), HasSubstr("no writes"));
  EXPECT_THAT(browser_.text("#top"), Not(HasSubstr("Incomplete")));

  run(R"(printf 'W 0x1000\nR 0x2000\n' >cached.txt)");
  show("replay --filter cached.txt", kPhone);
  EXPECT_THAT(browser_.text("#top"), HasSubstr("never left the CPU's caches"));

  run("head -c -9 a.pgt >cut.pgt");
  show("replay --allow-incomplete cut.pgt", kPhone);
  EXPECT_THAT(browser_.text("#top"), HasSubstr("Incomplete: only a part of cut.pgt"));
}

}  // namespace
}  // namespace pagegrind::test
