#include "sim/capture/inlined_sites.h"

#include <absl/container/flat_hash_map.h>

#include <string>
#include <tuple>
#include <utility>

#include "sim/trace/pgt/site_columns.h"

namespace pagegrind {
namespace {

// Stores each location once.
class LocationList {
 public:
  explicit LocationList(std::vector<CodeLocation>& locations) : locations_(locations) {}

  // The indexes of the chain's frames.
  std::vector<std::uint32_t> add(InlineChain chain) {
    // Half of the room is kept for frames that have only an offset.
    if (weight_ > pgt::kMaxLocationsWeight / 2) chain = {{.offset = chain[0].offset}};
    std::vector<std::uint32_t> indexes;
    for (CodeLocation& frame : chain) {
      const bool is_shared = &frame != &chain.back();
      indexes.push_back(add(std::move(frame), is_shared));
    }
    return indexes;
  }

 private:
  // All the instructions of an inlined call share the frames around it, with the first one's
  // offset.
  std::uint32_t add(CodeLocation frame, bool is_shared) {
    for (std::string* text : {&frame.function, &frame.file, &frame.object}) shorten(*text);
    const auto index = static_cast<std::uint32_t>(locations_.size());
    if (is_shared) {
      const auto [entry, is_new] = shared_.try_emplace(
          {frame.function, frame.file, frame.object, frame.line, frame.inlined}, index);
      if (!is_new) return entry->second;
    }
    weight_ += pgt::weight_of(frame);
    locations_.push_back(std::move(frame));
    return index;
  }

  static void shorten(std::string& text) {
    if (text.size() <= pgt::kMaxSiteText) return;
    std::size_t end = pgt::kMaxSiteText - 3;
    while (end > 0 && (text[end] & 0xc0) == 0x80) --end;  // not within a UTF-8 character
    text.replace(end, std::string::npos, "...");
  }

  std::vector<CodeLocation>& locations_;
  std::size_t weight_ = 0;
  absl::flat_hash_map<std::tuple<std::string, std::string, std::string, std::uint32_t, bool>,
                      std::uint32_t>
      shared_;
};

}  // namespace

SiteTable with_inlined_frames(std::span<const Site> sites, std::vector<InlineChain> chains) {
  SiteTable table{.sites = {sites.begin(), sites.end()}};
  LocationList locations(table.locations);
  std::vector<std::vector<std::uint32_t>> frames;
  frames.reserve(chains.size());
  for (InlineChain& chain : chains) frames.push_back(locations.add(std::move(chain)));

  absl::flat_hash_map<std::pair<SiteId, std::uint32_t>, SiteId> added;
  for (std::size_t id = 1; id < sites.size(); ++id) {
    const std::span<const std::uint32_t> chain = frames[sites[id].location];
    SiteId caller = sites[id].caller;
    for (const std::uint32_t location : chain.first(chain.size() - 1)) {
      if (table.sites.size() == pgt::kMaxSites) break;
      const auto [entry, is_new] =
          added.try_emplace({caller, location}, static_cast<SiteId>(table.sites.size()));
      if (is_new) table.sites.push_back({caller, location});
      caller = entry->second;
    }
    table.sites[id] = {caller, chain.back()};
  }
  return table;
}

}  // namespace pagegrind
