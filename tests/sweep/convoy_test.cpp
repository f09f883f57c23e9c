// A lane of a convoy must count what the simulation counts alone, which tests/policy holds against
// plain models.
#include <gtest/gtest.h>

#include "tests/sweep/scripted_trace.h"

namespace pagegrind::test {
namespace {

std::vector<std::string> policies_with_a_hit_record() {
  std::vector<std::string> names;
  const Registry registry;
  for (const PolicyInfo* info : registry.policies()) {
    if (info->make_convoy != nullptr) names.emplace_back(info->about.name);
  }
  return names;
}

void expect_rows_as_alone(const Blocks& blocks, const Plan& plan) {
  const std::vector<Row> rows = sweep_of(blocks, plan).rows;
  ASSERT_EQ(rows.size(), plan.jobs.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Row alone = sweep_of(blocks, {plan.settings, {plan.jobs[i]}}).rows.at(0);
    EXPECT_TRUE(rows[i] == alone) << alone.policy << " at " << alone.memory;
  }
}

TEST(Convoy, EveryLaneCountsWhatItWouldAlone) {
  const std::vector<std::string> policies = policies_with_a_hit_record();
  ASSERT_GE(policies.size(), 8U);
  for (std::uint64_t seed = 0; seed < 2 * policies.size(); ++seed) {
    SCOPED_TRACE(seed);
    // Ten sizes make a full convoy and a short one.
    expect_rows_as_alone(random_trace(seed, {.blocks = 200}),
                         plan_of(policies[seed % policies.size()], "1,2,3,5,8,12,17,23,30,60",
                                 {.subpage_size = seed < policies.size() ? "512" : "2K"}));
  }
}

TEST(Convoy, LanesMayDifferInArgumentsAndSettings) {
  Plan plan = plan_of("clock,clock:initial-bit=0,arc", "4,9,15");
  for (std::size_t i = 0; i < plan.jobs.size(); ++i) {
    plan.jobs[i].settings.warmup = 37 * (i % 4);
    plan.jobs[i].settings.interval = 50 + i;
  }
  plan.jobs[1].settings.late_writebacks = LateWritebacks::kMerge;
  expect_rows_as_alone(random_trace(1, {.blocks = 200}), plan);
}

TEST(Convoy, PagesOfManySubpagesGoAlone) {
  expect_rows_as_alone(random_trace(2), plan_of("lru", "3,9", {.subpage_size = "256"}));
}

}  // namespace
}  // namespace pagegrind::test
