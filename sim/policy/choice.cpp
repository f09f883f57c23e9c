#include "sim/policy/choice.h"

#include <algorithm>

#include "sim/base/text.h"

namespace pagegrind {
namespace {

bool names_linux_policy(const Registry& registry, std::string_view list) {
  return std::ranges::any_of(split(list, ','), [&](std::string_view word) {
    return std::ranges::any_of(registry.policies(), [&](const PolicyInfo* info) {
      return info->kind == PolicyKind::kLinux &&
             is_name(word.substr(0, word.find(':')), info->about.name);
    });
  });
}

// Whoever loads a plug-in and names no policy wants to see it beside the usual ones.
void add_plugged_in(const Registry& registry, const Model& model, std::vector<PolicySpec>& specs) {
  const Registry built_in;
  const auto all = registry.parse("all", model);
  for (const PolicySpec& spec : *all) {
    if (std::ranges::count(built_in.policies(), spec.info) == 0) specs.push_back(spec);
  }
}

}  // namespace

Expected<Choice> choose(const Registry& registry, ChoiceText text) {
  if (text.settings.model.empty() && names_linux_policy(registry, text.policies)) {
    text.settings.model = "linux";
  }
  const auto settings = parse_settings(text.settings);
  if (!settings) return settings.failure();
  const Model& model = settings->model;

  auto policies = registry.parse(text.policies, model);
  if (!policies) return policies.failure();
  for (const PolicySpec& policy : *policies) {
    if (const auto failure = policy.check(model)) return *failure;
  }
  if (text.policies.empty()) add_plugged_in(registry, model, *policies);

  const bool default_sizes = text.memory.empty() && text.frames.empty();
  if (default_sizes) text.memory = model.is_linux ? kDefaultLinuxMemory : kDefaultMemory;
  const auto sizes = parse_memory_sizes(text.memory, text.frames, settings->page_size);
  if (!sizes) return sizes.failure();
  return Choice{*settings, *policies, *sizes, default_sizes};
}

}  // namespace pagegrind
