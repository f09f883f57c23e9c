// Reads a trace's table of sites as call stacks with names.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/base/sites.h"

namespace pagegrind::why {

class CallStacks {
 public:
  // Deeper stacks lose their outermost frames.
  static constexpr std::size_t kMostFrames = 256;

  explicit CallStacks(const SiteTable& table);

  // The innermost first. Empty for a site that the table lacks.
  std::vector<SiteId> frames(SiteId site) const;
  // These two are for a site among those frames.
  const CodeLocation& location(SiteId site) const { return table_.locations[location_index(site)]; }
  std::uint32_t location_index(SiteId site) const { return table_.sites[index_of(site)].location; }

  // The innermost frame in the user's own code, or kNoSite.
  SiteId own_frame(SiteId site);
  // The next such frame that is in another function.
  SiteId own_caller(SiteId site);

 private:
  bool is_known(SiteId site) const;
  bool is_own(SiteId site);

  const SiteTable& table_;
  bool is_launcher_;
  std::vector<std::optional<bool>> is_own_;  // by location
};

std::string_view file_name(std::string_view path);
// "walk", or "libz.so.1+0x3a10" in stripped code.
std::string function_name(const CodeLocation& frame);
// "walk at list.c:12", or "walk at a.out+0x1189" without debug information.
std::string line_name(const CodeLocation& frame);

}  // namespace pagegrind::why
