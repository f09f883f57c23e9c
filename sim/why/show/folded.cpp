#include <algorithm>

#include "sim/io/console.h"
#include "sim/why/show/profiles.h"

namespace pagegrind::why {
namespace {

// The format has no escapes. A semicolon ends a frame, and a last word of digits is a count.
std::string folded_name(const std::string& function) {
  std::string name = printable(function);
  std::ranges::replace(name, ';', ':');
  const std::size_t before_digits = name.find_last_not_of("0123456789.");
  if (before_digits != name.npos && name[before_digits] == ' ') name[before_digits] = '_';
  return name;
}

}  // namespace

std::string folded_text(const StackProfile& profile, const Measure& measure) {
  std::vector<std::string> names;
  names.reserve(profile.frames.size());
  for (const CodeLocation& frame : profile.frames) names.push_back(folded_name(frame.function));
  std::map<std::string, std::uint64_t> counts;
  for (const auto& [stack, tally] : profile.stacks) {
    if (measure.of(tally) == 0) continue;
    std::string path;
    for (const std::uint32_t frame : stack) path += names[frame] + ";";
    path.pop_back();
    counts[path] += measure.of(tally);
  }
  std::string text;
  for (const auto& [path, count] : counts) text += fmt::format("{} {}\n", path, count);
  return text;
}

}  // namespace pagegrind::why
