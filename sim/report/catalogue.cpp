#include "sim/report/catalogue.h"

#include <algorithm>

#include "sim/report/text_grid.h"
#include "sim/result/json_fields.h"

namespace pagegrind {
namespace {

std::string_view kind_name(PolicyKind kind) {
  switch (kind) {
    case PolicyKind::kSwap:
      return "swap";
    case PolicyKind::kHybrid:
      return "hybrid";
    case PolicyKind::kBound:
      return "bound";
    case PolicyKind::kLinux:
      return "linux";
  }
  return {};
}

std::string source_of(const PolicyInfo& info) {
  std::string source = fmt::format("[{}]", info.about.citation);
  if (info.about.citation.empty()) source.clear();
  if (info.about.reconstructed) source += " (reconstructed)";
  if (info.kind == PolicyKind::kHybrid) source += " (hybrid memory)";
  if (info.kind == PolicyKind::kLinux) source += " (implies --model linux)";
  if (info.foresight != Foresight::kNone) source += " (needs the whole trace)";
  return source;
}

}  // namespace

std::string catalogue_text(std::span<const PolicyInfo* const> policies) {
  std::size_t width = 0;
  for (const PolicyInfo* info : policies) width = std::max(width, info->about.name.size() + 2);
  std::string text;
  for (const PolicyInfo* info : policies) {
    const About& about = info->about;
    text += wrapped(fmt::format("{:{}}", about.name, width),
                    fmt::format("{}. {}", about.idea, source_of(*info)));
    for (const Parameter& parameter : about.parameters) {
      const std::string preset =
          parameter.preset.empty() ? "" : "=" + std::string(parameter.preset);
      text += wrapped(fmt::format("{:{}}  :{}{}  ", "", width, parameter.name, preset),
                      fmt::format("{} ({})", parameter.help, allowed_values(parameter)));
    }
  }
  return text +
         "\nParameters are shown with their defaults, and follow the name: cflru:window=0.5\n";
}

std::string catalogue_json(std::span<const PolicyInfo* const> policies) {
  Json list = Json::array();
  for (const PolicyInfo* info : policies) {
    const About& about = info->about;
    Json parameters = Json::array();
    for (const Parameter& parameter : about.parameters) {
      parameters.push_back({{"name", parameter.name},
                            {"help", parameter.help},
                            {"default", parameter.preset.empty() ? Json() : Json(parameter.preset)},
                            {"allowed", allowed_values(parameter)}});
    }
    list.push_back({{"name", about.name},
                    {"kind", kind_name(info->kind)},
                    {"idea", about.idea},
                    {"citation", about.citation},
                    {"reconstructed", about.reconstructed},
                    {"online", info->foresight == Foresight::kNone},
                    {"parameters", parameters}});
  }
  return json_text(list);
}

}  // namespace pagegrind
