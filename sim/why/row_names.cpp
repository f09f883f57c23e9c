#include "sim/why/row_names.h"

#include <algorithm>

#include "sim/why/own_code.h"

namespace pagegrind::why {
namespace {

RowName plain_name(std::string_view text) { return {std::string(text), std::string(text)}; }

}  // namespace

RowNames::RowNames(const Explanation& explanation, Grouping by)
    : explanation_(explanation), by_(by), stacks_(explanation.workload.summary.sites) {
  if (by != Grouping::kFunction && by != Grouping::kAllocation) return;
  std::set<DataId> keys;
  for (const Charge& charge : explanation.charges) keys.insert(key_of(charge.owner));
  for (const DataId key : keys) distinctions_[short_name(key).text].insert(distinction(key));
}

DataId RowNames::key_of(const Owner& owner) const {
  if (by_ == Grouping::kProcess) return {kNoSite, owner.process};
  if (by_ == Grouping::kMapping) return {kNoSite, owner.mapping};
  return by_ == Grouping::kAllocation ? owner.data : DataId{owner.code};
}

RowName RowNames::name_of(DataId key) {
  RowName name = short_name(key);
  const auto alike = distinctions_.find(name.text);
  if (alike != distinctions_.end() && alike->second.size() > 1) {
    name.text += distinction(key);
    const SiteId caller = by_ == Grouping::kAllocation ? stacks_.own_caller(key.site) : kNoSite;
    if (caller != kNoSite) name.order += stacks_.location(caller).line;
  }
  return name;
}

RowName RowNames::short_name(DataId key) {
  if (!needs_sites(by_)) return label_name(key.mapping);
  return by_ == Grouping::kAllocation ? data_name(key) : code_name(key.site);
}

std::string RowNames::distinction(DataId key) {
  if (stacks_.frames(key.site).empty()) return "";
  if (by_ == Grouping::kFunction) {
    const CodeLocation& code = stacks_.location(key.site);
    return fmt::format(" in {}", file_name(code.file.empty() ? code.object : code.file));
  }
  const SiteId caller = stacks_.own_caller(key.site);
  return caller == kNoSite ? "" : ", from " + line_name(stacks_.location(caller));
}

RowName RowNames::label_name(LabelId id) const {
  if (id == kNoLabel) return plain_name(kUnattributed);
  const Label& label = explanation_.labels[index_of(id)];
  return {label.text, label.kind, index_of(id)};
}

RowName RowNames::code_name(SiteId site) {
  const std::vector<SiteId> frames = stacks_.frames(site);
  if (frames.empty()) return plain_name(kUnattributed);
  const CodeLocation& code = stacks_.location(site);
  if (by_ == Grouping::kFunction) return plain_name(function_name(code));
  if (by_ == Grouping::kLine) return {line_name(code), function_name(code), code.line};
  std::vector<std::string> functions;
  functions.reserve(frames.size());
  for (const SiteId frame : frames) functions.push_back(function_name(stacks_.location(frame)));
  RowName name =
      plain_name(join(std::vector<std::string_view>(functions.rbegin(), functions.rend()), "; "));
  name.frames = std::move(functions);
  return name;
}

RowName RowNames::data_name(DataId data) {
  SiteId frame = stacks_.own_frame(data.site);
  if (frame == kNoSite && data.mapping == kNoLabel) {
    // A library's allocation for itself, as at its start.
    const std::vector<SiteId> frames = stacks_.frames(data.site);
    const auto caller = std::ranges::find_if_not(
        frames, [&](SiteId each) { return is_allocator(stacks_.location(each)); });
    if (!frames.empty()) frame = caller == frames.end() ? frames.back() : *caller;
  }
  const RowName mapping = label_name(data.mapping);
  if (frame == kNoSite) {
    return mapping.text == "[heap]" ? plain_name("[heap], outside any allocation") : mapping;
  }
  const CodeLocation& code = stacks_.location(frame);
  const std::string what = data.mapping == kNoLabel ? "" : mapping.text + " mapped by ";
  return {what + line_name(code), what + function_name(code), std::uint64_t{code.line} << 32};
}

}  // namespace pagegrind::why
