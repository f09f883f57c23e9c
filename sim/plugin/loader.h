// Loads policies from shared libraries.
#pragma once

#include <span>
#include <string>

#include "sim/policy/registry.h"

namespace pagegrind {

// Returns the built-in policies, then those of each plug-in. A plug-in is never unloaded. If one
// cannot be loaded, this throws an Error that names its file.
Registry registry_with(std::span<const std::string> plugins);

}  // namespace pagegrind
