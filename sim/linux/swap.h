// Reads pages back from swap, with the neighbours that read-ahead asks for.
#pragma once

#include <span>

#include "sim/linux/cgroup.h"

namespace pagegrind::mm {

// `neighbours` may name pages that are in memory, and `wanted` itself, which is in memory
// afterwards. With `wanted` as kNoPage, nobody waits for the read.
void read_from_swap(Cgroup& cgroup, PageId wanted, std::span<const PageId> neighbours,
                    Arrival arrival);

}  // namespace pagegrind::mm
