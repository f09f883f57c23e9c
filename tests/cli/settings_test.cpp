// What follows from the declarations of settings and columns, and the choice of a model.

#include <gmock/gmock.h>

#include <algorithm>
#include <array>

#include "sim/result/job.h"
#include "tests/support/workspace.h"

namespace pagegrind::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class Declared : public testing::Test, protected Workspace {
 protected:
  Declared() { run("pagegrind generate --references 3000 --pages 400 -o t.pgt"); }

  std::string output_of(const std::string& script) const {
    const Outcome outcome = run("set -e -o pipefail\n" + script);
    EXPECT_EQ(outcome.status, 0) << outcome;
    return outcome.out;
  }

  // The distinct values of an expression over the rows, in order.
  std::string values_of(const std::string& arguments, const std::string& expression) const {
    return output_of("pagegrind " + arguments + " --json - | jq -r '.results[] | " + expression +
                     "' | awk '!seen[$0]++' | paste -sd,");
  }
};

TEST(Columns, EachSettingThatChangesCountsHasOne) {
  for (const Setting& setting : all_settings()) {
    EXPECT_EQ(std::ranges::count(all_columns(), &setting, &Column::setting),
              setting.reach == Reach::kSeries ? 0 : 1)
        << setting.name;
  }
}

TEST(Columns, PagingHoldsEverySettingOfThatReach) {
  EXPECT_EQ(std::ranges::count(all_settings(), Reach::kPaging, &Setting::reach),
            std::tuple_size_v<Paging>);
}

TEST_F(Declared, TheManualDefinesEveryColumn) {
  const std::string manual = output_of("cat '" + source_path("docs/results.md") + "'");
  for (const Column& column : all_columns()) {
    EXPECT_THAT(manual, HasSubstr("`" + std::string(column.name) + "`"));
  }
}

TEST_F(Declared, NewColumnsFollowTheOldOnes) {
  EXPECT_EQ(output_of("pagegrind replay t.pgt --policy lru --frames 9 --csv - | cut -d, -f40-"),
            "model,instructions,major_faults,minor_faults,swap_ins,swap_outs,file_reads,"
            "file_writes,file_refaults,peak_pages,oom_killed\npapers,,,,,,,,,,\n");
}

TEST_F(Declared, AnOlderFileGetsTheModelAndTheInstructions) {
  EXPECT_EQ(output_of("jq '.traces[0].instructions = 77' '" +
                      source_path("tests/data/version-1.results.json") +
                      "' | pagegrind report - --csv - | tail -n +2 | cut -d, -f40-43"),
            "papers,77,,\npapers,77,,\n");
}

TEST_F(Declared, MergedRowsShowEverySettingInWhichTheyDiffer) {
  const std::array<const char*, 3> cases[] = {
      {"--dram-share 20.001%", "mhr-lru (20% DRAM)", "mhr-lru (20.001% DRAM)"},
      {"--seed 7", "; seed 1", "; seed 7"},
      {"--page-size 8K", "; pages of 4 KiB", "; pages of 8 KiB"},
      {"--subpage-size 1K", "sub-pages of 512 B", "sub-pages of 1 KiB"},
      {"--device hdd", "device: pcm", "device: hdd"},
      {"--warmup 5", "; no warm-up", "; the first 5 references not counted"},
      {"--ignore-unmaps", "; unmaps obeyed", "; unmaps ignored"},
  };
  const std::string replay = "pagegrind replay t.pgt --policy lru,mhr-lru --frames 50 ";
  output_of(replay + "--json a.json");
  for (const auto& [option, first, second] : cases) {
    EXPECT_THAT(
        output_of(replay + option +
                  " --json b.json >/dev/null; pagegrind report [ab].json | tr -s ' \\n' ' '"),
        AllOf(HasSubstr(first), HasSubstr(second)));
  }
  EXPECT_THAT(output_of("pagegrind report a.json"), Not(HasSubstr("seed")));
}

TEST_F(Declared, WhatLinuxCannotDoIsRefusedWithTheReason) {
  const std::pair<const char*, const char*> cases[] = {
      {"--model linus", "did you mean 'linux'"},
      {"--model linux:swapiness=1", "did you mean 'swappiness'"},
      {"--model ''", "the value is empty"},
      {"--model linux --page-size 8K", "must be 4K under the model linux"},
      {"--model linux --ignore-unmaps", "Linux frees what is unmapped"},
      {"--model linux --late-writebacks merge", "no write-back is late"},
      {"--model linux --policy opt", "must know the future"},
  };
  for (const auto& [options, reason] : cases) {
    const Outcome outcome = run(std::string("pagegrind replay t.pgt ") + options);
    EXPECT_EQ(outcome.status, 2) << options;
    EXPECT_THAT(outcome.err, HasSubstr(reason));
  }
}

TEST_F(Declared, HelpListsTheKeysOfLinux) {
  EXPECT_THAT(output_of("pagegrind replay --help"),
              AllOf(HasSubstr(":swappiness=60"), HasSubstr(":page-cache=cold")));
}

TEST_F(Declared, ALinuxPolicyImpliesTheModelForAll) {
  EXPECT_EQ(values_of("replay t.pgt --policy lru,linux-classic", R"(.model + " " + .device)"),
            "linux nvme\n");
  EXPECT_EQ(values_of("replay t.pgt --policy linux-mglru --model linux:swappiness=9 --device hdd",
                      R"(.model + " " + .device)"),
            "linux:swappiness=9 hdd\n");
  const Outcome outcome = run("pagegrind replay t.pgt --policy linux-mglru --model papers");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("needs --model linux"));
}

TEST_F(Declared, EachModelHasItsOwnDefaults) {
  EXPECT_EQ(values_of("replay t.pgt --model linux", ".policy"),
            "linux-mglru,linux-classic,clock,ws-clock,lru\n");
  EXPECT_EQ(values_of("replay t.pgt --model linux --policy lru", ".memory"), "85%,70%,55%\n");
  EXPECT_THAT(values_of("replay t.pgt --policy all --frames 9", ".policy"),
              Not(HasSubstr("linux")));
}

TEST_F(Declared, AnExperimentChoosesAsTheCommandDoes) {
  write("x.toml", R"([traces]
"t.pgt" = "t.pgt"
[runs.both]
model = ["papers", "linux"]
[runs.implied]
policy = ["fifo", "linux-classic"]
frames = 300
[runs.all]
model = "linux:swappiness=1"
policy = "all"
frames = 300
)");
  EXPECT_EQ(output_of("pagegrind experiment x.toml --csv - | tail -n +2"), output_of(R"(
    rows() { pagegrind replay t.pgt --csv - "$@" | tail -n +2; }
    rows; rows --model linux; rows --policy fifo,linux-classic --frames 300
    rows --model linux:swappiness=1 --policy all --frames 300)"));
}

}  // namespace
}  // namespace pagegrind::test
