// Stripped code has no names, but the index of its unwind tables still says where functions start.
#pragma once

#include <libelf.h>

#include <cstdint>
#include <vector>

namespace pagegrind {

// Sorted. Empty if the file has no such index.
std::vector<std::uint64_t> function_starts(Elf* file);

}  // namespace pagegrind
