// What to capture, and how.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "sim/cache/geometry.h"

namespace pagegrind {

struct CaptureRequest {
  std::vector<std::string> command;
  std::optional<CacheGeometry> geometry = CacheGeometry{};  // none records every access
  std::optional<std::uint64_t> max_references;
  std::uint64_t skip_instructions = 0;
  bool start_paused = false;
  bool sites = false;
  bool follow_children = true;
  std::vector<std::string> valgrind_options;  // for Valgrind or the tool, passed on as they are
};

}  // namespace pagegrind
