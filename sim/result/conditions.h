// The settings that a row was made under, in words. Two rows have the same words exactly if they
// have the same settings.
#pragma once

#include <string>
#include <vector>

#include "sim/result/row.h"

namespace pagegrind {

struct Conditions {
  std::vector<std::string> common;  // of the settings that every row has: "seed 3"
  std::string own;                  // of those that only some policies have: "20% DRAM"

  auto operator<=>(const Conditions&) const = default;  // NOLINT(modernize-use-nullptr)
};

Conditions conditions_of(const Row& row);
// Those of a row for which nothing was set.
const Conditions& default_conditions();

}  // namespace pagegrind
