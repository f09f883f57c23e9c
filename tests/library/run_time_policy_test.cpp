#include <gmock/gmock.h>

#include <list>

#include "traces.h"

namespace pagegrind::test {
namespace {

struct ListLru : RunTimePolicy {
  std::list<PageId> pages;

  void on_hit(Reference reference) override {
    on_unmap(reference.page);
    on_load(reference);
  }
  void on_load(Reference reference) override { pages.push_back(reference.page); }
  void on_unmap(PageId page) override { pages.remove(page); }
  PageId evict(Reference /*incoming*/) override {
    const PageId oldest = pages.front();
    pages.pop_front();
    return oldest;
  }
};

struct Choosing : ListLru {
  std::function<PageId(Reference)> victim;

  PageId evict(Reference incoming) override { return victim(incoming); }
};

void sweep_choosing(const std::function<PageId(Reference)>& victim) {
  const RunTimePolicyInfo info("mine", [&](const Context& /*context*/) {
    auto policy = std::make_unique<Choosing>();
    policy->victim = victim;
    return policy;
  });
  Registry registry;
  ASSERT_FALSE(registry.add(info));
  sweep_steps("a b c", plan_for({.policies = "lru,mine", .frames = "2"}, registry));
}

void expect_rows_of_lru(const SettingsText& settings) {
  const RunTimePolicyInfo info(
      "mine", [](const Context& /*context*/) { return std::make_unique<ListLru>(); });
  Registry registry;
  ASSERT_FALSE(registry.add(info));
  Results results = sweep_random(2, plan_for({"lru,mine", "60%", "200", settings}, registry));
  ASSERT_EQ(results.rows.size(), 4U);
  for (const std::size_t built_in : {0, 2}) {
    EXPECT_GT(results.rows[built_in].dirty_evictions, 0U);
    results.rows[built_in].policy = "mine";
    EXPECT_TRUE(results.rows[built_in] == results.rows[built_in + 1]) << results_csv(results);
  }
}

TEST(MadeAtRunTime, AnLruGivesTheRowsOfTheBuiltInOne) {
  expect_rows_of_lru({});
  expect_rows_of_lru({.subpage_size = "64", .warmup = "100", .late_writebacks = "merge"});
}

TEST(MadeAtRunTime, DoesSoOnLinuxToo) { expect_rows_of_lru({.model = "linux"}); }

TEST(MadeAtRunTime, AVictimThatIsNotResidentIsAnError) {
  for (const PageId victim : {PageId{2}, PageId{1'000'000}, kNoPage}) {
    EXPECT_THAT([&] { sweep_choosing([&](Reference /*incoming*/) { return victim; }); },
                testing::ThrowsMessage<Error>(fmt::format(
                    "policy mine: evicted page {}, which is not in memory", index_of(victim))));
  }
}

TEST(MadeAtRunTime, WhatItThrowsReachesTheCaller) {
  EXPECT_THROW(sweep_choosing([](Reference /*incoming*/) -> PageId { throw std::bad_cast(); }),
               std::bad_cast);
}

}  // namespace
}  // namespace pagegrind::test
