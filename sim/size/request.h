// What `pagegrind size` is asked.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "sim/policy/registry.h"
#include "sim/settings/settings.h"
#include "sim/sweep/progress.h"

namespace pagegrind {

inline constexpr std::string_view kDefaultSlowdown = "5%";
inline constexpr std::string_view kDefaultSizePolicy = "linux-mglru";

// The options of the same names, as typed. Whatever is empty has its default.
struct SizeText {
  std::string slowdown;
  std::string run_time;
  std::string policy;
  SettingsText settings;
};

struct SizeRequest {
  Settings settings;  // of Linux's model
  PolicySpec policy;
  double slowdown = 0;                // that is still enough: 0.05 for 5%
  std::optional<double> run_time_ns;  // natively and with no limit, if the user has measured it
  unsigned threads = 1;
  bool quiet_reading = false;  // as in a Plan
  OnProgress on_progress;      // by default, a line on the terminal
};

// Throws a UsageError.
SizeRequest parse_size_request(const SizeText& text, const Registry& registry = {});

}  // namespace pagegrind
