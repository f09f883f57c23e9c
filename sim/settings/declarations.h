// Each setting's one declaration. The command line, the tool's options, experiment files, Python's
// keywords and the manual are all made from this list.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "sim/settings/settings.h"

namespace pagegrind {

// What a setting has a say in. Each includes those after it.
enum class Reach : std::uint8_t {
  kPaging,  // how a trace is cut into pages, so all the jobs of one sweep share it
  kCounts,  // a row's counts, so it is part of the row's identity, and has a column
  kSeries,  // only the time series
};

// A setting's value as typed.
struct SettingWord {
  std::string_view name;
  std::string_view text;

  Failure must_be(const std::string& allowed) const;
};

struct Setting {
  std::string_view name;  // the option without its dashes, and the key in an experiment
  std::string_view type;  // "SIZE"; empty for a flag
  std::string_view help;
  std::string_view preset;
  std::string_view linux_preset;  // if Linux's model has another
  std::string_view offers;        // for completion: "pcm|flash"
  Reach reach = Reach::kCounts;
  std::string SettingsText::*text = nullptr;
  bool SettingsText::*flag = nullptr;  // in place of `text`
  // Stores the value. Those earlier in the list are already there.
  std::optional<Failure> (*read)(SettingWord word, Settings& settings) = nullptr;

  bool is_flag() const { return flag != nullptr; }
  std::string column() const;  // "page_size"
  std::string_view preset_under(const Model& model) const;
  std::string help_with_preset() const;

  // The word is empty if the setting was not given. That of a flag is "true" or "false".
  std::string_view word_in(const SettingsText& given) const;
  void set(SettingsText& given, std::string_view word) const;
  // The same as an option: "--seed=5", "--ignore-unmaps".
  std::string option_in(const SettingsText& given) const;
  // False if the option is another's.
  bool take_option(SettingsText& given, std::string_view option) const;
};

// In an experiment's rows, the earlier ones change more slowly.
std::span<const Setting> all_settings();

}  // namespace pagegrind
