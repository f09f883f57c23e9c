// From typed words to the model, the policies and the sizes, which depend on one another. The
// command, the tool, experiments and Python all decide here.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "sim/policy/registry.h"
#include "sim/settings/memory_size.h"
#include "sim/settings/settings.h"

namespace pagegrind {

inline constexpr std::string_view kDefaultMemory = "10%,30%";
// Linux keeps page tables and needs room to work in, so the papers' shares would only thrash.
inline constexpr std::string_view kDefaultLinuxMemory = "85%,70%,55%";

// The lists are separated by commas. Whatever is empty has its default.
struct ChoiceText {
  std::string policies;
  std::string memory;
  std::string frames;
  SettingsText settings;
};

struct Choice {
  Settings settings;
  std::vector<PolicySpec> policies;
  std::vector<MemorySize> sizes;
  bool default_sizes = false;
};

// Parses the text as the command does. Naming a linux- policy selects Linux's model. If no policy
// is named, the model's default policies are chosen, with those that were added to the registry.
Expected<Choice> choose(const Registry& registry, ChoiceText text);

}  // namespace pagegrind
