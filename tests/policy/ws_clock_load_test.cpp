// What the adaptive coefficient of ws-clock is for.

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "sim/base/random.h"
#include "tests/policy/steps.h"

namespace pagegrind::test {
namespace {

constexpr int kProgramPages = 500;
constexpr int kPhaseLength = 24'000;
constexpr std::array kProgramsInPhase{1, 2, 3, 1, 4, 4};

// Programs with 80/20 locality take turns. Those that leave keep their pages, as in the paper.
Steps changing_mix() {
  RandomSource random(1);
  const auto below = [&](int bound) { return static_cast<int>(random.below(bound)); };
  Steps steps;
  for (const int programs : kProgramsInPhase) {
    for (int i = 0; i < kPhaseLength; ++i) {
      const int hot = kProgramPages / 5;
      const int page = random.chance(0.8) ? below(hot) : hot + below(kProgramPages - hot);
      const int subpage = below(8);
      steps.push_back({random.chance(0.3) ? Step::kWrite : Step::kRead,
                       i / 200 % programs * kProgramPages + page, subpage, subpage + 1});
    }
  }
  return steps;
}

std::vector<double> mean_coefficient_by_phase(const Steps& steps, Frames frames) {
  constexpr int kSamples = 24;
  const auto simulation =
      start("ws-clock", frames, {}, {.interval = fmt::format("{}", kPhaseLength / kSamples)});
  simulation->feed(chunk_of(steps));
  const std::vector<Sample> samples = simulation->measurement().samples;
  std::vector<double> means(kProgramsInPhase.size());
  for (std::size_t i = 0; i < samples.size(); ++i) {
    EXPECT_EQ(samples[i].state.at(0).name, "coefficient");
    means.at(i / kSamples) += samples[i].state.at(0).value / kSamples;
  }
  return means;
}

TEST(WsClockLoad, TheCoefficientFallsAsProgramsJoinAndRisesAsTheyLeave) {
  const Steps steps = changing_mix();
  // One program thrashes; its hot pages fit; all of it fits.
  for (const int frames : {100, 250, 550}) {
    const std::vector<double> mean = mean_coefficient_by_phase(steps, Frames(frames));
    for (std::size_t i = 0; i < mean.size(); ++i) {
      for (std::size_t j = 0; j < mean.size(); ++j) {
        if (kProgramsInPhase.at(i) >= kProgramsInPhase.at(j)) continue;
        EXPECT_GT(mean[i], mean[j]) << frames << " frames, phases " << i << " and " << j;
      }
    }
  }
}

// Pages that are written once and never used again crowd out a read-only set that would just fit.
TEST(WsClockLoad, BacksOffWhereDeferringOnlyAddsFaults) {
  RandomSource random(1);
  Steps steps;
  for (int written = 150; written < 5000; ++written) {
    steps.push_back({Step::kWrite, written, 0, 8});
    for (int i = 0; i < 20; ++i)
      steps.push_back({Step::kRead, static_cast<int>(random.below(150))});
  }
  const auto faults = [&](const char* policy) {
    return static_cast<double>(simulate(policy, Frames{200}, steps).faults);
  };
  EXPECT_GT(faults("ws-clock:coefficient=0.5") / faults("clock"), 1.5);
  EXPECT_LT(faults("ws-clock") / faults("clock"), 1.1);
}

}  // namespace
}  // namespace pagegrind::test
