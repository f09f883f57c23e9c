#include "sim/trace/pgt/site_encoder.h"

#include <string_view>
#include <utility>

#include "sim/trace/pgt/wire_writer.h"

namespace pagegrind::pgt {

void SiteEncoder::encode_accesses(std::span<const Access> accesses, std::span<const SiteId> sites) {
  for (std::size_t i = 0; i < sites.size(); ++i) put(column_for(accesses[i]), sites[i]);
}

void SiteEncoder::encode_touches(std::span<const SiteId> sites) {
  for (const SiteId site : sites) put(kTouchSiteCodes, site);
}

void SiteEncoder::put(SiteColumn column, SiteId site) {
  SiteGuesser& guesser = guessers_[column];
  std::uint8_t code = SiteGuesser::place_of(site);
  if (site == guesser.follower()) {
    code = SiteGuesser::kAsBefore;
  } else if (site != guesser.recent(code)) {
    code = SiteGuesser::kNamed;
    const std::uint64_t before = index_of(std::exchange(last_named_, site));
    append_varint(columns_[kNamedSites], zigzag(index_of(site) - before));
  }
  columns_[column].push_back(static_cast<char>(code));
  guesser.learn(site);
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
  put_change(kTableCallers, index_of(site.caller));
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
