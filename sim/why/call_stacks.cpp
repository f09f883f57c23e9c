#include "sim/why/call_stacks.h"

#include <fmt/core.h>

#include "sim/why/own_code.h"

namespace pagegrind::why {
namespace {

std::string offset_name(const CodeLocation& frame) {
  return fmt::format("{}{}{:#x}", file_name(frame.object), frame.object.empty() ? "" : "+",
                     frame.offset);
}

}  // namespace

std::vector<SiteId> CallStacks::frames(SiteId site) const {
  std::vector<SiteId> found;
  while (site != kNoSite && index_of(site) < table_.sites.size() &&
         location_index(site) < table_.locations.size() && found.size() < kMostFrames) {
    found.push_back(site);
    site = table_.sites[index_of(site)].caller;
  }
  return found;
}

bool CallStacks::is_own(SiteId site) {
  std::optional<bool>& known = is_own_[location_index(site)];
  if (!known) known = is_own_code(location(site));
  return *known;
}

SiteId CallStacks::own_frame(SiteId site) {
  for (const SiteId frame : frames(site)) {
    if (is_own(frame)) return frame;
  }
  return kNoSite;
}

SiteId CallStacks::own_caller(SiteId site) {
  const SiteId own = own_frame(site);
  for (const SiteId frame : frames(own)) {
    if (is_own(frame) && location(frame).function != location(own).function) return frame;
  }
  return kNoSite;
}

std::string_view file_name(std::string_view path) { return path.substr(path.rfind('/') + 1); }

std::string function_name(const CodeLocation& frame) {
  return frame.function.empty() ? offset_name(frame) : frame.function;
}

std::string line_name(const CodeLocation& frame) {
  const std::string place = frame.file.empty()
                                ? offset_name(frame)
                                : fmt::format("{}:{}", file_name(frame.file), frame.line);
  return frame.function.empty() ? place : frame.function + " at " + place;
}

}  // namespace pagegrind::why
