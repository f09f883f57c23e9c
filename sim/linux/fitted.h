// Every constant of Linux's machine that is not in the kernel's source. One more is a key of the
// model, since users may know better: instruction-ns.
#pragma once

#include <cstddef>

#include "sim/base/units.h"

namespace pagegrind::mm {

// The size of the TLB, which is taken to be direct-mapped.
inline constexpr std::size_t kTlbEntries = 2048;

// The time that reclaim spends on a page that it examines. Against the device's time for a write,
// it decides how many more pages reclaim writes out before the first ones come back clean.
inline constexpr double kReclaimNsPerPage = 500;

// What a process costs besides its lowest page tables: the upper ones, and its kernel stack.
inline constexpr Pages kProcessOverhead{10};

// The largest request that the disk takes, which caps the read-ahead of a large read.
inline constexpr Pages kLargestRequest{128};

// When the cgroup's statistics are first brought up to date. A program starts, on average, halfway
// between two updates.
inline constexpr double kFirstRefreshNs = 1e9;

}  // namespace pagegrind::mm
