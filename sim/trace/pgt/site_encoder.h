// Turns the sites of accesses and touches, and the table of sites, into the columns of a batch.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <array>
#include <optional>
#include <span>
#include <string>

#include "sim/base/touch.h"
#include "sim/trace/pgt/site_columns.h"

namespace pagegrind::pgt {

class SiteEncoder {
 public:
  void encode_accesses(std::span<const Access> accesses, std::span<const SiteId> sites);
  void encode_touches(std::span<const Touch> touches, std::span<const SiteId> sites);

  std::array<std::string, kSiteColumnCount>& columns() { return columns_; }

 private:
  void put(SiteColumn column, Address address, SiteId site);
  std::uint8_t code_of(SiteColumn column, Address address, SiteId site);

  std::array<std::string, kSiteColumnCount> columns_;
  std::optional<SiteGuesser> guesser_;  // it is large, and most traces have no sites
  SiteId last_named_ = kNoSite;
};

class SiteTableEncoder {
 public:
  // Each appends one to the table. A text is cut at kMaxSiteText.
  void encode(const CodeLocation& location);
  void encode(const Site& site);

  std::array<std::string, kTableColumnCount>& columns() { return columns_; }

 private:
  std::uint64_t index_of_text(const std::string& text);
  void put_change(TableColumn column, std::uint64_t value);

  std::array<std::string, kTableColumnCount> columns_;
  std::array<std::uint64_t, kTableColumnCount> previous_{};
  absl::flat_hash_map<std::string, std::uint64_t> texts_;
  std::uint64_t sites_ = 0;
};

}  // namespace pagegrind::pgt
