// Which machine is simulated: the papers', or Linux's with its tunables.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "sim/base/expected.h"
#include "sim/base/parameter.h"
#include "sim/base/units.h"

namespace pagegrind {

struct Model {
  std::string name = "papers";  // as typed
  bool is_linux = false;

  std::uint32_t swappiness = 0;
  std::uint32_t page_cluster = 0;
  Bytes read_ahead;
  bool has_swap = true;
  bool warm_page_cache = false;
  double instruction_ns = 0;

  bool operator==(const Model&) const = default;
};

std::span<const Parameter> linux_parameters();

// "papers", "linux", "linux:swappiness=100:swap=off"
Expected<Model> parse_model(std::string_view text);

}  // namespace pagegrind
