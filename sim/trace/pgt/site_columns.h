// The columns that hold a batch's sites and its part of the site table, and the guesses that both
// sides make. docs/pgt.md defines them.
#pragma once

#include <algorithm>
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
  kNewSites,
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

// A byte of the first three columns. Any greater one is a place among the column's recent sites.
enum SiteCode : std::uint8_t { kSiteFollows, kSiteOfLine, kSiteIsNew, kSiteIsNamed, kSiteIsRecent };

// What is known of the earlier sites.
class SiteGuesser {
 public:
  static std::uint8_t place_of(SiteId site) {
    return static_cast<std::uint8_t>(kSiteIsRecent + index_of(site) % (256 - kSiteIsRecent));
  }

  // What followed the column's latest site the time before.
  SiteId follower(SiteColumn column) const {
    return columns_[column].followers[columns_[column].latest];
  }
  // A write-back or a touch mostly has the site of the line's fill.
  SiteId of_line(Address address) const { return of_lines_[line_of(address)]; }
  SiteId recent(SiteColumn column, std::uint8_t place) const {
    return columns_[column].recent[place];
  }
  SiteId highest() const { return highest_; }

  void learn(SiteColumn column, Address address, SiteId site) {
    History& history = columns_[column];
    history.followers[history.latest] = site;
    history.latest = index_of(site) % kFollowers;
    history.recent[place_of(site)] = site;
    of_lines_[line_of(address)] = site;
    highest_ = std::max(highest_, site);
  }

 private:
  static constexpr std::size_t kFollowers = 1U << 18;
  static constexpr std::size_t kLines = 1U << 20;

  struct History {
    std::vector<SiteId> followers = std::vector<SiteId>(kFollowers);
    std::array<SiteId, 256> recent{};
    std::size_t latest = 0;
  };

  static std::size_t line_of(Address address) { return address / 64 % kLines; }

  std::array<History, kNamedSites> columns_{};
  std::vector<SiteId> of_lines_ = std::vector<SiteId>(kLines);
  SiteId highest_ = kNoSite;
};

}  // namespace pagegrind::pgt
