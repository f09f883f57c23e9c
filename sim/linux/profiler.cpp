#include "sim/linux/profiler.h"

#include <numeric>

namespace pagegrind::mm {

Profiler::Interval Profiler::close(std::uint64_t instructions) const {
  Interval closed{instructions, cgroup_.usage(), {}, current_.uses_by_distance};
  for (const auto& [space, process] : processes_.all()) {
    if (process.memory->id() == space) closed.resident[process.program] += process.memory->resident;
  }
  return closed;
}

void Profiler::sample(std::uint64_t instructions) {
  constexpr std::size_t kMostSamples = 256;
  intervals_.push_back(close(instructions));
  current_ = {};
  if (intervals_.size() < kMostSamples) return;
  for (std::size_t i = 0; i < kMostSamples / 2; ++i) {
    Interval joined = std::move(intervals_[2 * i + 1]);
    for (std::size_t distance = 0; distance <= kFarthest; ++distance) {
      joined.uses_by_distance[distance] += intervals_[2 * i].uses_by_distance[distance];
    }
    intervals_[i] = std::move(joined);
  }
  intervals_.resize(kMostSamples / 2);
  ++interval_bits_;
}

UsageProfile Profiler::profile(std::uint64_t instructions) const {
  std::vector<Interval> all = intervals_;
  if (now_ % (std::uint64_t{1} << interval_bits_) != 0) all.push_back(close(instructions));
  UsageProfile profile;
  std::map<std::string, std::vector<Pages>> by_program;
  for (const Interval& interval : all) {
    for (const auto& [program, resident] : interval.resident) {
      by_program[program].resize(all.size());
      by_program[program][profile.samples.size()] = resident;
    }
    const auto& uses = interval.uses_by_distance;
    const Pages used{
        std::accumulate(uses.begin() + interval_bits_ + 1, uses.end(), std::uint64_t{})};
    profile.samples.push_back({interval.instructions, interval.usage, used});
  }
  for (auto& [program, resident] : by_program) {
    profile.processes.push_back({program, std::move(resident)});
  }
  return profile;
}

}  // namespace pagegrind::mm
