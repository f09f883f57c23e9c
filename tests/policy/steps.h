// Small page-level traces for tests: written out by hand, or drawn at random.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <ostream>
#include <string>
#include <string_view>
#include <vector>

#include "sim/papers/machine.h"

namespace pagegrind::test {

struct Step {
  enum Kind : std::uint8_t { kRead, kWrite, kUnmap };

  Kind kind = kRead;
  int page = 0;
  // The sub-pages that a write dirties, as a half-open range within the page's eight.
  int begin = 0;
  int end = 1;
};

using Steps = std::vector<Step>;

std::ostream& operator<<(std::ostream& stream, const Step& step);

// Words apart by spaces: "a" reads page a, "A" writes its first sub-page, "A3" its first three,
// and "-a" unmaps it. Page a is 0.
Steps parse_steps(std::string_view text);

// One chunk for each step, with foresight. Only a page that is in use may be unmapped.
std::vector<Chunk> chunks_of(const Steps& steps);
// All the steps in one.
Chunk chunk_of(const Steps& steps);

// The most pages alive at once.
Pages footprint_of(const Steps& steps);

std::unique_ptr<PapersMachine> start(std::string_view policy, Frames frames, const Steps& steps,
                                     const SettingsText& settings = {});
Counters simulate(std::string_view policy, Frames frames, const Steps& steps,
                  const SettingsText& settings = {});

// A random trace like those below, over three times kManyFrames pages. Adaptive targets, windows
// and ghost lists first have room to move at such a size.
inline constexpr Frames kManyFrames{2000};
Steps large_trace();

// Runs the property on random traces at 1, 2, 3 and more frames, from `least`. The traces mix
// skew, loops, scans, write ratios and, unless told not to, unmaps. Use EXPECT and ASSERT inside.
void for_random_traces(const std::function<void(const Steps&, Frames)>& property,
                       bool with_unmaps = true, Frames least = Frames{1});

}  // namespace pagegrind::test
