#include <gtest/gtest.h>

#include <array>

#include "sim/base/random.h"
#include "tests/policy/model.h"

namespace pagegrind::test {
namespace {

constexpr int kTinyPages = 4;

// Tries every victim at every fault.
struct ExhaustiveSearch {
  enum Status : std::uint8_t { kNew, kEvicted, kWrittenBack, kClean, kDirty };
  using Statuses = std::array<Status, kTinyPages>;
  struct Least {
    std::uint64_t faults = UINT64_MAX;
    std::uint64_t dirty_evictions = UINT64_MAX;
  };

  Steps steps;
  int frames;
  int warmup;
  bool merge;
  Least least;

  // `now` counts references, and `i` steps.
  void search(std::size_t i, int now, Statuses pages, Least cost) {
    if (i == steps.size()) {
      least = {std::min(least.faults, cost.faults),
               std::min(least.dirty_evictions, cost.dirty_evictions)};
      return;
    }
    Status& page = pages[steps[i].page];
    const Status before = page;
    const bool write = steps[i].kind == Step::kWrite;
    const int counted = now >= warmup ? 1 : 0;
    if (steps[i].kind == Step::kUnmap) {
      page = kNew;
      return search(i + 1, now, pages, cost);
    }
    if (merge && write && (before == kEvicted || before == kWrittenBack)) {
      page = kWrittenBack;
      if (before == kEvicted) cost.dirty_evictions += counted;
      return search(i + 1, now + 1, pages, cost);
    }
    page = write || before == kDirty ? kDirty : kClean;
    if (before < kClean) cost.faults += counted;
    if (std::ranges::count(pages, kClean) + std::ranges::count(pages, kDirty) <= frames) {
      return search(i + 1, now + 1, pages, cost);
    }
    for (int victim = 0; victim < kTinyPages; ++victim) {
      if (victim == steps[i].page || pages[victim] < kClean) continue;
      const bool dirty = pages[victim] == kDirty;
      Statuses after = pages;
      after[victim] = dirty ? kWrittenBack : kEvicted;
      search(i + 1, now + 1, after, {cost.faults, cost.dirty_evictions + (dirty ? counted : 0)});
    }
  }
};

Steps tiny_steps(RandomSource& random) {
  Steps steps;
  std::set<int> live;
  const double write_chance = std::array{0.3, 0.6, 1.0}[random.below(3)];
  while (steps.size() < 12) {
    const int page = static_cast<int>(random.below(kTinyPages));
    if (random.chance(0.15) && live.erase(page) > 0) {
      steps.push_back({Step::kUnmap, page});
    } else {
      live.insert(page);
      steps.push_back({random.chance(write_chance) ? Step::kWrite : Step::kRead, page});
    }
  }
  return steps;
}

TEST(Bound, IsNeverBeatenByExhaustiveSearch) {
  RandomSource random(1);
  for (int trial = 0; trial < 4000 && !HasFailure(); ++trial) {
    ExhaustiveSearch best{.steps = tiny_steps(random),
                          .frames = 1 + trial % 3,
                          .warmup = random.chance(0.5) ? 0 : static_cast<int>(random.below(7)),
                          .merge = random.chance(0.5)};
    best.search(0, 0, {}, {0, 0});
    const Counters bound = simulate(
        "bound", Frames(best.frames), best.steps,
        {.warmup = std::to_string(best.warmup), .late_writebacks = best.merge ? "merge" : "fault"});
    SCOPED_TRACE(trial);
    EXPECT_LE(bound.faults, best.least.faults);
    EXPECT_LE(bound.dirty_evictions, best.least.dirty_evictions);
    if (best.warmup > 0 || best.merge) continue;
    EXPECT_EQ(bound.faults, best.least.faults);
  }
}

TEST(Bound, IsOptOnTheWritesAloneLessTheFrames) {
  for_random_traces(
      [](const Steps& steps, Frames frames) {
        Steps writes = steps;
        std::erase_if(writes, [](const Step& step) { return step.kind != Step::kWrite; });
        const std::uint64_t misses = simulate("opt", frames, writes).faults;
        EXPECT_EQ(simulate("bound", frames, steps).dirty_evictions,
                  std::max(misses, frames.count) - frames.count);
      },
      /*with_unmaps=*/false);
}

std::string bound_in_two_frames(std::string_view steps, const SettingsText& settings = {}) {
  const Counters bound = simulate("bound", Frames{2}, parse_steps(steps), settings);
  return std::to_string(bound.faults) + "/" + std::to_string(bound.dirty_evictions);
}

TEST(Bound, ExcusesAWriteBackOnlyWhereAnUnmapCanSaveOne) {
  EXPECT_EQ(bound_in_two_frames("A B C D"), "4/2");
  EXPECT_EQ(bound_in_two_frames("A B -a C D"), "4/1");
  EXPECT_EQ(bound_in_two_frames("e -e A B C D"), "5/2");
  EXPECT_EQ(bound_in_two_frames("A B C D -a -b -c -d"), "4/2");
}

TEST(Bound, LetsTheWarmUpEndInTheBestState) {
  EXPECT_EQ(bound_in_two_frames("a b c A B C", {.warmup = "3"}), "1/1");
  EXPECT_EQ(bound_in_two_frames("a b c D E", {.warmup = "3"}), "2/0");
}

TEST(Bound, LetsMergedWritesMissMemory) {
  EXPECT_EQ(bound_in_two_frames("A B C A B C a b c"), "6/2");
  EXPECT_EQ(bound_in_two_frames("A B C A B C a b c", {.late_writebacks = "merge"}), "3/1");
}

}  // namespace
}  // namespace pagegrind::test
