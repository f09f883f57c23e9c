// How much longer each policy takes with ten times the frames and ten times the references. One
// that scans memory on a fault or a tick would take a hundred times as long.
//
// Usage: policy_scaling [FRAMES [POLICIES]]   the larger size, and a list as --policy takes it
// Exits with 1 if any ratio reaches 30.

#include <fmt/core.h>
#include <malloc.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <ctime>
#include <limits>
#include <vector>

#include "sim/base/random.h"
#include "sim/base/text.h"
#include "sim/io/error.h"
#include "sim/pager/foresight.h"
#include "sim/policy/registry.h"

namespace pagegrind {
namespace {

constexpr double kRatioLimit = 30;
constexpr int kRuns = 2;
constexpr std::uint64_t kReferencesPerFrame = 6;
constexpr std::uint64_t kPagesPerFrame = 2;

// Every policy, then the arguments under which a plain implementation would scan the most.
constexpr std::string_view kPolicies =
    "all,aging:tick=1:bits=24:initial-bit=0,aging:tick=1000:bits=64,cfclock:window=1,"
    "cflru:window=1,log:window=50000,lru-k:k=100,ws-clock:coefficient=1e9";

// What a pattern makes its next reference from.
struct Draw {
  static Reference read(std::uint64_t page) { return {PageId{static_cast<std::uint32_t>(page)}}; }
  Reference write(std::uint64_t page) {
    return {read(page).page, 0, static_cast<std::uint16_t>(1 + random.below(8))};
  }
  Reference either(std::uint64_t page) { return random.chance(0.3) ? write(page) : read(page); }

  std::uint64_t frames;
  std::uint64_t index = 0;
  RandomSource random{1};
};

struct Pattern {
  std::string_view name;
  Reference (*next)(Draw&);
  std::uint64_t unmap_every = 0;  // references, after which their last page is unmapped
};

constexpr std::array kPatterns{
    // Four references in five go to a fifth of the pages.
    Pattern{"hot-cold",
            [](Draw& draw) {
              const std::uint64_t pages = kPagesPerFrame * draw.frames;
              return draw.either(draw.random.below(draw.random.chance(0.8) ? pages / 5 : pages));
            }},
    // Recency always picks the wrong page, and all counts tie.
    Pattern{"loop", [](Draw& draw) { return draw.either(draw.index % (draw.frames + 1)); }},
    // A search for a clean page finds none.
    Pattern{"all-dirty",
            [](Draw& draw) { return draw.write(draw.random.below(kPagesPerFrame * draw.frames)); }},
    // Half of memory is dirty and old, and a stream of clean pages passes behind it.
    Pattern{"dirty-wall",
            [](Draw& draw) {
              const std::uint64_t wall = draw.frames / 2;
              return draw.index < wall ? draw.write(draw.index)
                                       : Draw::read(wall + draw.index % (3 * wall));
            }},
    // Each page is hit as soon as it is loaded, so that every bit is set.
    Pattern{"pairs",
            [](Draw& draw) { return draw.either(draw.index / 2 % (3 * draw.frames / 2)); }},
    Pattern{"unmaps",
            [](Draw& draw) { return draw.either(draw.random.below(kPagesPerFrame * draw.frames)); },
            8},
};

struct Workload {
  Workload(const Pattern& pattern, Frames size)
      : frames(size), chunk{.footprint = Pages{kPagesPerFrame * size.count}} {
    for (Draw draw{frames.count}; draw.index < kReferencesPerFrame * frames.count; ++draw.index) {
      const Reference reference = chunk.references.emplace_back(pattern.next(draw));
      chunk.writes += reference.is_write() ? 1 : 0;
      if (pattern.unmap_every == 0 || draw.index % pattern.unmap_every != 0) continue;
      chunk.unmaps.push_back({static_cast<std::uint32_t>(chunk.references.size()), reference.page});
    }
    BackwardScan(chunk.footprint, Foresight::kNextAlike).annotate(chunk);
  }

  double least_cpu_seconds(const PolicySpec& policy) const {
    std::clock_t least = std::numeric_limits<std::clock_t>::max();
    for (int run = 0; run < kRuns; ++run) {
      const std::clock_t start = std::clock();
      policy.start(*parse_settings({}), frames, chunk.footprint)->feed(chunk);
      least = std::min(least, std::clock() - start);
    }
    return static_cast<double>(least) / CLOCKS_PER_SEC;
  }

  Frames frames;
  Chunk chunk;
};

struct Timing {
  double ratio;
  double ns_per_reference;  // at the larger size
};

// Prints a row for each policy, and returns the worst ratio.
double compare(const std::vector<PolicySpec>& policies, Frames frames) {
  std::vector<std::vector<Timing>> rows(policies.size());
  for (const Pattern& pattern : kPatterns) {
    const Workload small(pattern, Frames{frames.count / 10});
    const Workload large(pattern, frames);
    for (std::size_t i = 0; i < policies.size(); ++i) {
      const double base = small.least_cpu_seconds(policies[i]);
      const double seconds = large.least_cpu_seconds(policies[i]);
      rows[i].push_back(
          {seconds / base, 1e9 * seconds / static_cast<double>(large.chunk.references.size())});
    }
  }

  fmt::print("Time at {} frames over time at a tenth (and ns a reference)\n{:36}", frames.count,
             "");
  for (const Pattern& pattern : kPatterns) fmt::print("{:>12}", pattern.name);
  double worst = 0;
  for (std::size_t i = 0; i < policies.size(); ++i) {
    fmt::print("\n{:36}", policies[i].text);
    for (const Timing& timing : rows[i]) {
      fmt::print("{:6.1f} ({:3.0f})", timing.ratio, timing.ns_per_reference);
      worst = std::max(worst, timing.ratio);
    }
  }
  fmt::print("\nWorst ratio: {:.1f}; the limit is {}\n", worst, kRatioLimit);
  return worst;
}

int run(const std::vector<std::string_view>& arguments) {
  const std::uint64_t frames =
      arguments.empty() ? 1'000'000 : parse_count(arguments[0]).value_or(0);
  if (frames < 10'000 || frames > 100'000'000 || arguments.size() > 2) {
    throw UsageError("usage: policy_scaling [FRAMES [POLICIES]], with 10000 to 100000000 frames");
  }
  const auto policies = Registry().parse(arguments.size() > 1 ? arguments[1] : kPolicies);
  return compare(or_usage_error(policies), Frames{frames}) < kRatioLimit ? 0 : 1;
}

}  // namespace
}  // namespace pagegrind

int main(int argc, char** argv) {
  // Otherwise malloc keeps small blocks between runs but returns large ones, and only the larger
  // size would pay the kernel for fresh pages each time.
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, -1);
  try {
    return pagegrind::run({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  }
}
