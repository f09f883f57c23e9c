#include "sim/settings/declarations.h"

#include <algorithm>

namespace pagegrind {

Failure SettingWord::must_be(const std::string& allowed) const {
  return {"--" + std::string(name) + " '" + std::string(text) + "': must be " + allowed};
}

std::string Setting::column() const {
  std::string spelt(name);
  std::ranges::replace(spelt, '-', '_');
  return spelt;
}

std::string_view Setting::preset_under(const Model& model) const {
  if (is_flag()) return "false";
  return model.is_linux && !linux_preset.empty() ? linux_preset : preset;
}

std::string Setting::help_with_preset() const {
  std::string whole(help);
  if (is_flag()) return whole;
  whole += " (default: " + std::string(preset);
  if (!linux_preset.empty()) whole += "; under linux, " + std::string(linux_preset);
  return whole + ")";
}

std::string_view Setting::word_in(const SettingsText& given) const {
  if (is_flag()) return given.*flag ? "true" : "";
  return given.*text;
}

void Setting::set(SettingsText& given, std::string_view word) const {
  if (is_flag()) {
    given.*flag = word == "true";
  } else {
    given.*text = word;
  }
}

std::string Setting::option_in(const SettingsText& given) const {
  if (word_in(given).empty()) return "";
  return "--" + std::string(name) + (is_flag() ? "" : "=" + given.*text);
}

bool Setting::take_option(SettingsText& given, std::string_view option) const {
  const std::string start = "--" + std::string(name) + (is_flag() ? "" : "=");
  if (!option.starts_with(start)) return false;
  const std::string_view word = option.substr(start.size());
  if (word.empty() != is_flag()) return false;
  set(given, is_flag() ? "true" : word);
  return true;
}

}  // namespace pagegrind
