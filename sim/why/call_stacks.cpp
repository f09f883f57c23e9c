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

CallStacks::CallStacks(const SiteTable& table)
    : table_(table), is_launcher_(is_launcher(table)), is_own_(table.locations.size()) {}

bool CallStacks::is_known(SiteId site) const {
  return site != kNoSite && index_of(site) < table_.sites.size() &&
         location_index(site) < table_.locations.size();
}

std::vector<SiteId> CallStacks::frames(SiteId site) const {
  std::vector<SiteId> found;
  while (is_known(site) && found.size() < kMostFrames) {
    found.push_back(site);
    site = table_.sites[index_of(site)].caller;
  }
  return found;
}

bool CallStacks::is_own(SiteId site) {
  std::optional<bool>& known = is_own_[location_index(site)];
  if (!known) known = is_own_code(location(site), is_launcher_);
  return *known;
}

SiteId CallStacks::own_frame(SiteId site) {
  for (std::size_t depth = 0; is_known(site) && depth < kMostFrames; ++depth) {
    if (is_own(site)) return site;
    site = table_.sites[index_of(site)].caller;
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
  const bool is_stripped = frame.function.empty() || frame.function.starts_with(fmt::format(
                                                         "{}+0x", file_name(frame.object)));
  return is_stripped ? place : frame.function + " at " + place;
}

}  // namespace pagegrind::why
