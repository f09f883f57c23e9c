// The settings that every simulation of one run shares. settings.cpp declares each.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "sim/base/expected.h"
#include "sim/base/units.h"
#include "sim/device/device.h"
#include "sim/settings/memory_size.h"
#include "sim/settings/model.h"

namespace pagegrind {

// What a write-back does when its page has already been evicted.
enum class LateWritebacks : std::uint8_t { kFault, kMerge };

struct Settings {
  Bytes page_size;
  Bytes subpage_size;
  Device device;
  Share dram_share;
  std::uint64_t warmup = 0;  // references that change the state but are not counted
  std::uint64_t seed = 0;
  std::uint64_t interval = 0;  // references to a point of the time series; 0 suits it to the trace
  bool ignore_unmaps = false;
  LateWritebacks late_writebacks = LateWritebacks::kFault;
  Model model;
};

// The options of the same names, as typed. Whatever is empty has its default.
struct SettingsText {
  std::string page_size;
  std::string subpage_size;
  std::string device;
  std::string dram_share;
  std::string warmup;
  std::string seed;
  std::string interval;
  bool ignore_unmaps = false;
  std::string late_writebacks;
  std::string model;
};

Expected<Settings> parse_settings(const SettingsText& text);

// Why the settings do not suit a trace, if they do not. `line` is its cache line, where known.
std::optional<Failure> check_trace(const Settings& settings, bool filtered,
                                   std::optional<Bytes> line);

}  // namespace pagegrind
