// What the library has gained since 1.0.0. version-1/program.cpp calls the rest.

#include <gmock/gmock.h>
#include <sys/mman.h>

#include "traces.h"

namespace pagegrind::test {
namespace {

using testing::Contains;
using testing::ElementsAre;

TEST(Library, ChoosesAsTheCommandDoes) {
  const Choice usual = or_usage_error(choose(Registry(), {}));
  EXPECT_EQ(plan_of(usual, 1).jobs.size(), 9U * 2);
  const Choice implied =
      or_usage_error(choose(Registry(), {.settings = {.model = "linux:swap=off"}}));
  EXPECT_EQ(implied.settings.model, *parse_model("linux:swap=off"));
  EXPECT_EQ(implied.settings.device.name, "nvme");
  EXPECT_EQ(implied.sizes.front().text, "85%");
  EXPECT_TRUE(usual.policies.back().check(implied.settings.model)) << "opt needs the future";
  EXPECT_EQ(linux_parameters().front().name, "swappiness");
}

TEST(Library, ShowsASimulationsMemory) {
  const Plan plan = plan_for({.policies = "lru", .frames = "1"});
  const auto simulation = plan.jobs[0].policy.start(plan.jobs[0].settings, Frames{1});
  simulation->feed({.references = {{PageId{0}}, {PageId{1}}}, .footprint = Pages{2}});
  EXPECT_FALSE(simulation->memory().is_resident(PageId{0}));
  EXPECT_TRUE(simulation->memory().is_resident(PageId{1}));
}

TEST(Library, RefusesAPlanWhoseJobsCutPagesDifferently) {
  Plan plan = plan_for({.policies = "lru", .frames = "2"});
  plan.jobs[0].settings = *parse_settings({.page_size = "8K"});
  EXPECT_THROW(sweep_steps("a", plan), UsageError);
}

TEST(Library, DeclaresItsSettings) {
  const Setting& setting = *std::ranges::find(all_settings(), "page-size", &Setting::name);
  SettingsText text;
  EXPECT_FALSE(setting.take_option(text, "--seed=5"));
  EXPECT_TRUE(setting.take_option(text, "--page-size=8K"));
  EXPECT_EQ(setting.word_in(text), "8K");
  setting.set(text, "16K");
  EXPECT_EQ(setting.option_in(text), "--page-size=16K");
  EXPECT_EQ(setting.column(), "page_size");
  EXPECT_EQ(setting.preset_under({}), "4K");
  EXPECT_THAT(setting.help_with_preset(), testing::EndsWith("(default: 4K)"));
  EXPECT_THAT(
      (SettingWord{"seed", "x"}.must_be("a number").message),
      testing::AllOf(testing::StartsWith("--seed"), testing::HasSubstr("must be a number")));
}

TEST(Library, SaysARowsSettingsInWords) {
  const auto row_of = [](const SettingsText& settings) {
    return sweep_steps("a b", plan_for({"lru", "", "2", settings})).rows.at(0);
  };
  EXPECT_EQ(conditions_of(row_of({})).common, default_conditions().common);
  EXPECT_THAT(conditions_of(row_of({.seed = "3"})).common, Contains("seed 3"));
  EXPECT_STREQ(all_columns().front().name, "trace");
}

TEST(Library, ReportsProgressAndCanBeCancelled) {
  Plan plan = plan_for({.policies = "lru", .memory = "50%"});
  std::vector<std::string> stages;
  plan.on_progress = [&, shown = progress_on_terminal()](const SweepProgress& progress) {
    if (stages.empty() || stages.back() != progress.stage) stages.emplace_back(progress.stage);
    return shown(progress);
  };
  sweep_random(1, plan);
  EXPECT_THAT(stages, ElementsAre("reading", "simulating"));
  plan.on_progress = [](const SweepProgress& /*progress*/) { return false; };
  EXPECT_THROW(sweep_random(1, plan), Cancelled);
}

TEST(Library, ReadsAPartOfAnOpenFile) {
  Descriptor file(::memfd_create("file", 0));
  file.write_all("abcdefgh", "file");
  const auto part = open_extent("part", file, Bytes{2}, Bytes{3});
  std::string bytes(8, ' ');
  bytes.resize(part->read(bytes));
  EXPECT_EQ(bytes, "cde");
  EXPECT_EQ(part->read(bytes), 0U);
  file.close("file");
  EXPECT_FALSE(file);
}

TEST(Library, CopiesATraceToAWriterOfOnesOwn) {
  struct Keeper : TraceWriter {
    std::vector<TraceBlock> blocks;
    bool finished = false;

    void write(const TraceBlock& block) override { blocks.push_back(block); }
    void finish(const TraceSummary& /*summary*/) override { finished = true; }
  } keeper;
  const std::vector<TraceBlock> blocks{{.accesses = {Access(AccessKind::kRead, 0x1000)}},
                                       {.accesses = {Access(AccessKind::kWrite, 0x2000)}}};
  HeldTrace trace(blocks);
  copy_trace(trace, keeper, "copying");
  EXPECT_TRUE(keeper.blocks == blocks);
  EXPECT_TRUE(keeper.finished);
}

TEST(Library, TellsATraceFromOtherFiles) {
  EXPECT_TRUE(is_trace(PAGEGRIND_TEST_DATA "/version-1.pgt"));
  EXPECT_FALSE(is_trace(PAGEGRIND_TEST_DATA "/version-1.results.json"));
}

}  // namespace
}  // namespace pagegrind::test
