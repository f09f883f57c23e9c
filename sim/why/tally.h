// What a piece of code or data has cost.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <span>

#include "sim/base/units.h"

namespace pagegrind::why {

// Each member is a part of the row's column of that name.
struct Tally {
  std::uint64_t faults = 0;
  std::uint64_t cold_faults = 0;
  std::uint64_t major_faults = 0;
  std::uint64_t dirty_evictions = 0;
  Bytes written_bytes;

  std::uint64_t refaults() const { return faults - cold_faults; }
  // Tables are sorted by this: about how often a device had to read or write.
  std::uint64_t transfers() const { return std::max(refaults(), major_faults) + dirty_evictions; }

  Tally& operator+=(const Tally& more) {
    faults += more.faults;
    cold_faults += more.cold_faults;
    major_faults += more.major_faults;
    dirty_evictions += more.dirty_evictions;
    written_bytes += more.written_bytes;
    return *this;
  }
  bool operator==(const Tally&) const = default;
};

struct Measure {
  const char* name;   // of the column
  const char* label;  // for people
  std::uint64_t (*of)(const Tally&);
  bool is_bytes = false;
};

inline constexpr std::array<Measure, 6> kMeasures{{
    {"faults", "faults", [](const Tally& tally) { return tally.faults; }},
    {"cold_faults", "first touch", [](const Tally& tally) { return tally.cold_faults; }},
    {"dirty_evictions", "swap writes", [](const Tally& tally) { return tally.dirty_evictions; }},
    {"written_bytes", "written", [](const Tally& tally) { return tally.written_bytes.count; },
     true},
    {"refaults", "refaults", [](const Tally& tally) { return tally.refaults(); }},
    {"major_faults", "major faults", [](const Tally& tally) { return tally.major_faults; }},
}};

// Only Linux's model counts the last.
inline std::span<const Measure> measures_of(bool is_linux) {
  return std::span(kMeasures).first(kMeasures.size() - (is_linux ? 0 : 1));
}

// How well some data uses its pages. use_meter.h says how that is measured.
struct DataUse {
  Bytes touched;    // the pages that it was the first to touch
  Bytes idle;       // those of them that were evicted, and never touched again
  Bytes refaulted;  // the pages that came back for it
  Bytes used;       // the lines of those that were used before they left again

  std::optional<double> idle_share() const { return share(idle, touched); }
  std::optional<double> used_share() const { return share(used, refaulted); }

  DataUse& operator+=(const DataUse& more) {
    touched += more.touched;
    idle += more.idle;
    refaulted += more.refaulted;
    used += more.used;
    return *this;
  }

 private:
  static std::optional<double> share(Bytes part, Bytes whole) {
    if (whole == Bytes{}) return {};
    return static_cast<double>(part) / static_cast<double>(whole);
  }
};

}  // namespace pagegrind::why
