// The sizes of memory that --memory and --frames ask for.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/base/expected.h"
#include "sim/base/units.h"

namespace pagegrind {

inline constexpr Frames kMaxFrames{1U << 31};

// A percentage, held exactly so that 29% of 100 is 29.
struct Share {
  static constexpr std::uint64_t kWhole = 100'000'000;

  std::uint64_t parts = 0;

  // Rounded down, but at least 1.
  std::uint64_t of(std::uint64_t total) const;
  double fraction() const { return static_cast<double>(parts) / kWhole; }
};

// "12.5%", with up to six decimals.
std::optional<Share> parse_share(std::string_view text);

struct MemorySize {
  std::string text;            // as typed
  std::optional<Share> share;  // of the footprint
  Frames fixed;                // when it is no share

  Frames frames(Pages footprint) const {
    return share ? Frames{share->of(footprint.count)} : fixed;
  }
};

// Takes the comma-separated values of --memory and of --frames. Either may be empty.
Expected<std::vector<MemorySize>> parse_memory_sizes(std::string_view memory,
                                                     std::string_view frames, Bytes page_size);

}  // namespace pagegrind
