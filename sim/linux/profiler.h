// Samples what fills memory over a run, and how much of it is in use.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "sim/linux/processes.h"

namespace pagegrind::mm {

// Time is counted in references. Intervals are powers of two long and aligned, and are joined in
// pairs when there are too many. A use brings a new page into an interval if the page's last use
// lay outside it, which the highest bit in which the two times differ tells for every length.
class Profiler {
 public:
  Profiler(Cgroup& cgroup, const Processes& processes)
      : cgroup_(cgroup), processes_(processes), last_use_(cgroup.folios.maps()) {}

  void on_use(PageId page, bool is_new) {
    const std::uint64_t last = std::exchange(last_use_[page], now_ | kWasUsed);
    ++current_.uses_by_distance[is_new ? kFarthest : std::bit_width(last ^ (now_ | kWasUsed))];
  }
  // Says whether a sample is due.
  bool tick() { return ++now_ % (std::uint64_t{1} << interval_bits_) == 0; }
  void sample(std::uint64_t instructions);

  UsageProfile profile(std::uint64_t instructions) const;

 private:
  static constexpr std::uint64_t kWasUsed = std::uint64_t{1} << 63;
  static constexpr std::size_t kFarthest = 64;

  struct Interval {
    std::uint64_t instructions = 0;
    Usage usage;
    std::map<std::string, Pages> resident;
    std::array<std::uint64_t, kFarthest + 1> uses_by_distance{};
  };

  Interval close(std::uint64_t instructions) const;

  const Cgroup& cgroup_;
  const Processes& processes_;
  PageMap<std::uint64_t> last_use_;
  std::uint64_t now_ = 0;
  int interval_bits_ = 4;
  Interval current_;
  std::vector<Interval> intervals_;
};

}  // namespace pagegrind::mm
