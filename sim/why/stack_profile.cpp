#include "sim/why/stack_profile.h"

#include <algorithm>
#include <tuple>

#include "sim/why/call_stacks.h"
#include "sim/why/entries.h"

namespace pagegrind::why {
namespace {

class ProfileBuilder {
 public:
  explicit ProfileBuilder(const Explanation& explanation)
      : explanation_(explanation), stacks_(explanation.workload.summary.sites) {}

  StackProfile build(Grouping by) {
    for (const auto& [owner, tally] : explanation_.charges) {
      StackProfile::Stack stack;
      if (by == Grouping::kProcess) {
        stack = {label_frame(owner.process)};
      } else if (by == Grouping::kMapping) {
        stack = {label_frame(owner.process), label_frame(owner.mapping)};
      } else if (by == Grouping::kAllocation) {
        stack = code_frames(owner.data.site);
        if (owner.data.mapping != kNoLabel) stack.push_back(label_frame(owner.data.mapping));
      } else {
        stack = code_frames(owner.code);
      }
      if (stack.empty()) stack = {label_frame(kNoLabel)};
      profile_.stacks[stack] += tally;
    }
    profile_.measures = measures_of(explanation_.row.is_linux());
    return std::move(profile_);
  }

 private:
  // The instructions of one line make one frame.
  std::uint32_t add(CodeLocation frame) {
    const auto [entry, is_new] =
        indexes_.try_emplace({frame.function, frame.file, frame.line, frame.object},
                             static_cast<std::uint32_t>(profile_.frames.size()));
    if (is_new) profile_.frames.push_back(std::move(frame));
    return entry->second;
  }

  std::uint32_t label_frame(LabelId id) {
    return add(
        {id == kNoLabel ? std::string(kUnattributed) : explanation_.labels[index_of(id)].text});
  }

  StackProfile::Stack code_frames(SiteId site) {
    StackProfile::Stack stack;
    for (const SiteId frame : stacks_.frames(site)) {
      const auto [entry, is_new] = by_location_.try_emplace(stacks_.location_index(frame));
      if (is_new) {
        CodeLocation named = stacks_.location(frame);
        named.function = function_name(named);
        entry->second = add(std::move(named));
      }
      stack.push_back(entry->second);
    }
    std::ranges::reverse(stack);
    return stack;
  }

  const Explanation& explanation_;
  CallStacks stacks_;
  StackProfile profile_;
  std::map<std::tuple<std::string, std::string, std::uint32_t, std::string>, std::uint32_t>
      indexes_;
  std::map<std::uint32_t, std::uint32_t> by_location_;
};

}  // namespace

StackProfile stack_profile(const Explanation& explanation, Grouping by) {
  require_sites(explanation.workload.trace, explanation.workload.header, by);
  return ProfileBuilder(explanation).build(by);
}

}  // namespace pagegrind::why
