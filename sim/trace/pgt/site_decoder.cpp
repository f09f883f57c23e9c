#include "sim/trace/pgt/site_decoder.h"

#include <algorithm>

#include "sim/io/error.h"
#include "sim/trace/pgt/wire_reader.h"

namespace pagegrind::pgt {

void SiteDecoder::decode(const BlockLayout& layout, TraceBlock& block) {
  block.access_sites.resize(layout.has_access_sites ? block.accesses.size() : 0);
  for (std::size_t i = 0; i < block.access_sites.size(); ++i) {
    block.access_sites[i] = take(column_for(block.accesses[i]), block.accesses[i].address());
  }
  block.touch_sites.resize(layout.has_touch_sites ? block.touches.size() : 0);
  for (std::size_t i = 0; i < block.touch_sites.size(); ++i) {
    block.touch_sites[i] = take(kTouchSiteCodes, block.touches[i].address);
  }
  for (const Event& event : block.events) admit(index_of(event.site));
}

SiteId SiteDecoder::take(SiteColumn column, Address address) {
  if (!guesser_) guesser_.emplace();
  const SiteId site = site_of(take_octet(columns_[column]), column, address);
  guesser_->learn(column, address, site);
  return site;
}

SiteId SiteDecoder::site_of(std::uint8_t code, SiteColumn column, Address address) {
  switch (code) {
    case kSiteFollows:
      return guesser_->follower(column);
    case kSiteOfLine:
      return guesser_->of_line(address);
    case kSiteIsNew:
      return admit(index_of(guesser_->highest()) + take_varint(columns_[kNewSites]));
    case kSiteIsNamed:
      return last_named_ =
                 admit(index_of(last_named_) + unzigzag(take_varint(columns_[kNamedSites])));
    default:
      return guesser_->recent(column, code);
  }
}

SiteId SiteDecoder::admit(std::uint64_t id) {
  if (id >= kMaxSites) throw Error("a site's number is {}, and the limit is {}", id, kMaxSites - 1);
  highest_ = std::max(highest_, static_cast<SiteId>(id));
  return static_cast<SiteId>(id);
}

void SiteTableDecoder::decode() {
  while (!columns_[kTableInlined].empty()) take_location();
  while (!columns_[kTableCallers].empty()) {
    if (table_.sites.size() == kMaxSites) throw Error("there are more than {} sites", kMaxSites);
    const std::uint64_t code = take_varint(columns_[kTableCallers]);
    if (code > 0) previous_[kTableCallers] += unzigzag(code - 1);
    const std::uint64_t caller = code > 0 ? previous_[kTableCallers] : table_.sites.size() - 1;
    const std::uint64_t location = take_change(kTableLocations);
    if (std::max(caller, location) > UINT32_MAX) throw Error("a site has an impossible index");
    table_.sites.push_back({static_cast<SiteId>(caller), static_cast<std::uint32_t>(location)});
  }
  require_used_up(columns_);
}

void SiteTableDecoder::take_location() {
  CodeLocation& location = table_.locations.emplace_back();
  location.function = take_text(kTableFunctions);
  location.file = take_text(kTableFiles);
  location.object = take_text(kTableObjects);
  const std::uint64_t line = take_change(kTableLines);
  if (line > UINT32_MAX) throw Error("a location has an impossible line");
  location.line = static_cast<std::uint32_t>(line);
  location.offset = take_change(kTableOffsets);
  location.inlined = take_octet(columns_[kTableInlined]) != 0;
  if ((weight_ += weight_of(location)) > kMaxLocationsWeight) {
    throw Error("the sites' locations take more than {} bytes", kMaxLocationsWeight);
  }
}

const std::string& SiteTableDecoder::take_text(TableColumn column) {
  const std::uint64_t index = take_change(column);
  if (index > texts_.size()) throw Error("a location names a text that has not appeared");
  if (index == texts_.size()) {
    const std::uint64_t size = take_varint(columns_[kTableTexts]);
    if (size > kMaxSiteText) throw Error("a location's text is longer than {} bytes", kMaxSiteText);
    const Octets text = take_octets(columns_[kTableTexts], size);
    texts_.emplace_back(text.begin(), text.end());
  }
  return texts_[index];
}

std::uint64_t SiteTableDecoder::take_change(TableColumn column) {
  return previous_[column] += unzigzag(take_varint(columns_[column]));
}

std::optional<std::string> flaw_of(const SiteTable& table, SiteId highest) {
  const std::vector<Site>& sites = table.sites;
  const auto lacks = [](const char* what, std::uint32_t index) {
    return fmt::format("the table of sites lacks {} {}", what, index);
  };
  if (highest != kNoSite && index_of(highest) >= sites.size())
    return lacks("site", index_of(highest));
  // A walk outward that meets its own mark has gone in a circle.
  std::vector<std::uint32_t> walks(sites.size());
  for (std::uint32_t first = 1; first < sites.size(); ++first) {
    std::uint32_t id = first;
    while (id != 0 && walks[id] == 0) {
      walks[id] = first;
      if (sites[id].location >= table.locations.size())
        return lacks("location", sites[id].location);
      id = index_of(sites[id].caller);
      if (id >= sites.size()) return lacks("site", id);
    }
    if (id != 0 && walks[id] == first) return fmt::format("site {} is its own caller", id);
  }
  return {};
}

SiteTable nameless_table(SiteId highest) {
  return {std::vector<CodeLocation>(1), std::vector<Site>(std::size_t{index_of(highest)} + 1)};
}

}  // namespace pagegrind::pgt
