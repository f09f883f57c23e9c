// Turns a batch's columns back into sites and the table of sites. Malformed ones throw Error.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/trace/pgt/site_columns.h"
#include "sim/trace/trace.h"

namespace pagegrind::pgt {

class SiteDecoder {
 public:
  // The block has its accesses, touches and events.
  void decode(const BlockLayout& layout, TraceBlock& block);

  std::array<std::string_view, kSiteColumnCount>& columns() { return columns_; }
  // Of all that the blocks have used.
  SiteId highest() const { return highest_; }

 private:
  SiteId take(SiteColumn column, Address address);
  SiteId site_of(std::uint8_t code, SiteColumn column, Address address);
  SiteId admit(std::uint64_t id);

  std::array<std::string_view, kSiteColumnCount> columns_;
  std::optional<SiteGuesser> guesser_;  // it is large, and most traces have no sites
  SiteId last_named_ = kNoSite;
  SiteId highest_ = kNoSite;
};

class SiteTableDecoder {
 public:
  // Appends all that the columns hold to the table.
  void decode();
  // So far. Its indexes are unchecked.
  const SiteTable& table() const { return table_; }

  std::array<std::string_view, kTableColumnCount>& columns() { return columns_; }

 private:
  void take_location();
  const std::string& take_text(TableColumn column);
  std::uint64_t take_change(TableColumn column);

  std::array<std::string_view, kTableColumnCount> columns_;
  std::array<std::uint64_t, kTableColumnCount> previous_{};
  std::vector<std::string> texts_;
  std::size_t weight_ = 0;
  SiteTable table_;
};

// A table must have every site up to `highest`, each with a location and a stack that has an end.
std::optional<std::string> flaw_of(const SiteTable& table, SiteId highest);
// What stands in for a table that was lost.
SiteTable nameless_table(SiteId highest);

}  // namespace pagegrind::pgt
