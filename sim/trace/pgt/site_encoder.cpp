#include "sim/trace/pgt/site_encoder.h"

#include <string_view>
#include <utility>

#include "sim/trace/pgt/wire_writer.h"

namespace pagegrind::pgt {

void SiteEncoder::encode_accesses(std::span<const Access> accesses, std::span<const SiteId> sites) {
  for (std::size_t i = 0; i < sites.size(); ++i) {
    put(column_for(accesses[i]), accesses[i].address(), sites[i]);
  }
}

void SiteEncoder::encode_touches(std::span<const Touch> touches, std::span<const SiteId> sites) {
  for (std::size_t i = 0; i < sites.size(); ++i) put(kTouchSiteCodes, touches[i].address, sites[i]);
}

void SiteEncoder::put(SiteColumn column, Address address, SiteId site) {
  if (!guesser_) guesser_.emplace();
  columns_[column].push_back(static_cast<char>(code_of(column, address, site)));
  guesser_->learn(column, address, site);
}

// Also appends the number that the code calls for.
std::uint8_t SiteEncoder::code_of(SiteColumn column, Address address, SiteId site) {
  // Where both guesses are right, a column keeps to its better one, which compresses best.
  const bool follows = site == guesser_->follower(column);
  if (follows && column == kReadSiteCodes) return kSiteFollows;
  if (site == guesser_->of_line(address)) return kSiteOfLine;
  if (follows) return kSiteFollows;
  const std::uint8_t place = SiteGuesser::place_of(site);
  if (site == guesser_->recent(column, place)) return place;
  if (site > guesser_->highest()) {
    append_varint(columns_[kNewSites], index_of(site) - index_of(guesser_->highest()));
    return kSiteIsNew;
  }
  const std::uint64_t before = index_of(std::exchange(last_named_, site));
  append_varint(columns_[kNamedSites], zigzag(index_of(site) - before));
  return kSiteIsNamed;
}

void SiteTableEncoder::encode(const CodeLocation& location) {
  put_change(kTableFunctions, index_of_text(location.function));
  put_change(kTableFiles, index_of_text(location.file));
  put_change(kTableObjects, index_of_text(location.object));
  put_change(kTableLines, location.line);
  put_change(kTableOffsets, location.offset);
  columns_[kTableInlined].push_back(static_cast<char>(location.inlined));
}

void SiteTableEncoder::encode(const Site& site) {
  const std::uint64_t caller = index_of(site.caller);
  // A new stack adds its frames from the outside in, so most sites are called by the one before.
  const bool follows_caller = caller + 1 == sites_++;
  append_varint(
      columns_[kTableCallers],
      follows_caller ? 0 : 1 + zigzag(caller - std::exchange(previous_[kTableCallers], caller)));
  put_change(kTableLocations, site.location);
}

std::uint64_t SiteTableEncoder::index_of_text(const std::string& text) {
  const auto [entry, is_new] = texts_.try_emplace(text, texts_.size());
  if (is_new) {
    const std::string_view kept = std::string_view(text).substr(0, kMaxSiteText);
    append_varint(columns_[kTableTexts], kept.size());
    columns_[kTableTexts] += kept;
  }
  return entry->second;
}

void SiteTableEncoder::put_change(TableColumn column, std::uint64_t value) {
  append_varint(columns_[column], zigzag(value - std::exchange(previous_[column], value)));
}

}  // namespace pagegrind::pgt
