// The columns that hold a batch's sites and its part of the site table, and the guesses that both
// sides make. docs/pgt.md defines them.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "sim/base/sites.h"
#include "sim/trace/pgt/format.h"

namespace pagegrind::pgt {

enum SiteColumn : std::uint8_t {
  kReadSiteCodes,
  kWriteSiteCodes,
  kTouchSiteCodes,
  kNamedSites,
  kSiteColumnCount,
};

enum TableColumn : std::uint8_t {
  kTableTexts,
  kTableFunctions,
  kTableFiles,
  kTableObjects,
  kTableLines,
  kTableOffsets,
  kTableInlined,
  kTableCallers,
  kTableLocations,
  kTableColumnCount,
};

inline SiteColumn column_for(const Access& access) {
  return access.is_write() ? kWriteSiteCodes : kReadSiteCodes;
}

// About the memory that a location takes, which the format limits.
inline std::size_t weight_of(const CodeLocation& location) {
  return 128 + location.function.size() + location.file.size() + location.object.size();
}

// What is known of the earlier sites in one column of codes.
class SiteGuesser {
 public:
  static constexpr std::uint8_t kAsBefore = 0;  // what followed the latest site the time before
  static constexpr std::uint8_t kNamed = 1;     // any other code is a place in recent()

  static std::uint8_t place_of(SiteId site) {
    return static_cast<std::uint8_t>(2 + index_of(site) % 254);
  }
  SiteId follower() const { return followers_[latest_]; }
  SiteId recent(std::uint8_t place) const { return recent_[place]; }

  void learn(SiteId site) {
    followers_[latest_] = site;
    latest_ = static_cast<std::uint16_t>(index_of(site));
    recent_[place_of(site)] = site;
  }

 private:
  std::vector<SiteId> followers_ = std::vector<SiteId>(1U << 16);
  std::array<SiteId, 256> recent_{};
  std::uint16_t latest_ = 0;
};

}  // namespace pagegrind::pgt
