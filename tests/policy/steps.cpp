#include "tests/policy/steps.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "sim/base/random.h"
#include "sim/base/text.h"
#include "sim/io/error.h"
#include "sim/pager/foresight.h"
#include "sim/policy/registry.h"

namespace pagegrind::test {
namespace {

Pages page_ids_of(const Steps& steps) {
  int count = 0;
  for (const Step& step : steps) count = std::max(count, step.page + 1);
  return Pages(count);
}

void append_step(const Step& step, Chunk& chunk) {
  const PageId page{static_cast<std::uint32_t>(step.page)};
  if (step.kind == Step::kUnmap) {
    chunk.unmaps.push_back({static_cast<std::uint32_t>(chunk.references.size()), page});
  } else if (step.kind == Step::kWrite) {
    chunk.references.push_back(
        {page, static_cast<std::uint16_t>(step.begin), static_cast<std::uint16_t>(step.end)});
    ++chunk.writes;
  } else {
    chunk.references.push_back({page});
  }
}

Steps random_steps(RandomSource& random, Frames frames, Pages drawn_from, double unmap_chance) {
  const auto below = [&](int bound) { return static_cast<int>(random.below(bound)); };
  const int size = static_cast<int>(frames.count);
  const int pages = static_cast<int>(drawn_from.count);
  Steps steps;
  std::set<int> live;
  for (int phase = 0; phase < 6; ++phase) {
    const double write_chance = std::array{0.0, 0.1, 0.3, 0.5, 0.9, 1.0}[below(6)];
    const double scan_chance = std::array{0.0, 0.0, 0.3, 0.95}[below(4)];
    const int hot_pages = 1 + below(pages);
    int cursor = below(pages);
    for (int left = 20 + 4 * size; left > 0; --left) {
      const int page = random.chance(scan_chance) ? ++cursor % pages
                                                  : below(random.chance(0.7) ? hot_pages : pages);
      if (random.chance(unmap_chance) && live.erase(page) > 0) {
        steps.push_back({Step::kUnmap, page});
        continue;
      }
      live.insert(page);
      const int begin = below(8);
      steps.push_back({random.chance(write_chance) ? Step::kWrite : Step::kRead, page, begin,
                       begin + 1 + (random.chance(0.2) ? below(8 - begin) : 0)});
    }
  }
  return steps;
}

}  // namespace

std::ostream& operator<<(std::ostream& stream, const Step& step) {
  return stream << std::array{"read ", "write ", "unmap "}[step.kind] << step.page;
}

Steps parse_steps(std::string_view text) {
  Steps steps;
  for (const std::string_view word : split(text, ' ')) {
    if (word.empty()) continue;
    if (word[0] == '-') {
      steps.push_back({Step::kUnmap, word[1] - 'a'});
    } else if (word[0] >= 'a') {
      steps.push_back({Step::kRead, word[0] - 'a'});
    } else {
      steps.push_back({Step::kWrite, word[0] - 'A', 0, word.size() > 1 ? word[1] - '0' : 1});
    }
  }
  return steps;
}

std::vector<Chunk> chunks_of(const Steps& steps) {
  std::vector<Chunk> chunks;
  Chunk next{.footprint = page_ids_of(steps)};
  for (const Step& step : steps) {
    append_step(step, next);
    chunks.push_back(next);
    next.advance();
  }
  BackwardScan scan(next.footprint, Foresight::kNextAlike);
  std::for_each(chunks.rbegin(), chunks.rend(), [&](Chunk& chunk) { scan.annotate(chunk); });
  return chunks;
}

Chunk chunk_of(const Steps& steps) {
  Chunk chunk{.footprint = page_ids_of(steps)};
  for (const Step& step : steps) append_step(step, chunk);
  BackwardScan(chunk.footprint, Foresight::kNextAlike).annotate(chunk);
  return chunk;
}

Pages footprint_of(const Steps& steps) {
  std::set<int> live;
  std::size_t most = 0;
  for (const Step& step : steps) {
    if (step.kind == Step::kUnmap) {
      live.erase(step.page);
    } else {
      live.insert(step.page);
    }
    most = std::max(most, live.size());
  }
  return Pages{most};
}

std::unique_ptr<PapersMachine> start(std::string_view policy, Frames frames, const Steps& steps,
                                     const SettingsText& settings) {
  auto started = or_usage_error(Registry().parse(policy))
                     .at(0)
                     .start(or_usage_error(parse_settings(settings)), frames, footprint_of(steps));
  return std::unique_ptr<PapersMachine>(static_cast<PapersMachine*>(started.release()));
}

Counters simulate(std::string_view policy, Frames frames, const Steps& steps,
                  const SettingsText& settings) {
  const auto simulation = start(policy, frames, steps, settings);
  simulation->feed(chunk_of(steps));
  return simulation->measurement().counters;
}

Steps large_trace() {
  RandomSource random(kManyFrames.count);
  return random_steps(random, kManyFrames, Pages{3 * kManyFrames.count}, 0.02);
}

void for_random_traces(const std::function<void(const Steps&, Frames)>& property, bool with_unmaps,
                       Frames least) {
  for (const std::uint64_t frames : {1, 2, 3, 4, 7, 12, 40}) {
    if (Frames{frames} < least) continue;
    for (std::uint64_t seed = 0; seed < (frames < 10 ? 12 : 4); ++seed) {
      SCOPED_TRACE(fmt::format("{} frames, seed {}", frames, seed));
      RandomSource random(1000 * frames + seed);
      const Pages pages{frames + 1 + random.below(3 * frames + 2)};
      const double unmap_chance = with_unmaps ? std::array{0.0, 0.02, 0.15}[random.below(3)] : 0;
      property(random_steps(random, Frames{frames}, pages, unmap_chance), Frames{frames});
      if (testing::Test::HasFailure()) return;
    }
  }
}

}  // namespace pagegrind::test
