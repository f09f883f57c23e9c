// Names the code of one executable or library, with elfutils.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "sim/base/sites.h"
#include "sim/io/descriptor.h"

namespace pagegrind {

// The frames of one instruction: its function first, then each call that was inlined around it.
using InlineChain = std::vector<CodeLocation>;

// A chain of at least one frame for each address, which must be sorted and as the file gives them.
// `path` is where the file was when it ran, and guides the search for separate debug files.
std::vector<InlineChain> name_addresses(Descriptor file, const std::string& path,
                                        std::span<const std::uint64_t> addresses);

}  // namespace pagegrind
