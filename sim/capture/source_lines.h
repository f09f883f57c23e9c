// Finds the files, lines and inlined calls of addresses in DWARF.
#pragma once

#include <elfutils/libdw.h>

#include <cstdint>
#include <span>

#include "sim/capture/symbols.h"

namespace pagegrind {

// Each chain starts as one frame, for the sorted address of the same index. A frame without a name
// also gets that of its function.
void add_source_lines(Dwarf& dwarf, std::span<const std::uint64_t> addresses,
                      std::span<InlineChain> chains);

}  // namespace pagegrind
