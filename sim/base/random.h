// Random numbers that are the same on every platform, which <random>'s distributions are not.
#pragma once

#include <cstdint>
#include <random>

namespace pagegrind {

class RandomSource {
 public:
  explicit RandomSource(std::uint64_t seed) : bits_(seed) {}

  // Uniform in [0, bound).
  std::uint64_t below(std::uint64_t bound) {
    const std::uint64_t biased = -bound % bound;
    std::uint64_t value = bits_();
    while (value < biased) value = bits_();
    return value % bound;
  }

  bool chance(double probability) {
    return static_cast<double>(bits_() >> 11) * 0x1p-53 < probability;
  }

 private:
  std::mt19937_64 bits_;
};

}  // namespace pagegrind
