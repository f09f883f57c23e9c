// How far the answers of `size` lay from a real kernel's: see docs/linux-accuracy.md.
#pragma once

#include <cstdint>

namespace pagegrind {

inline constexpr int kPeakErrorPercent = 2;
inline constexpr int kLeastErrorPercent = 10;  // or 1 MiB, if that is more; for all but one
inline constexpr double kMajorFaultsErrorFactor = 2;

// What the suggested limit adds to the answer.
inline constexpr std::uint64_t kMarginPercent = 10;

}  // namespace pagegrind
