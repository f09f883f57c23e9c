// Reads and writes the words of options. The tool shares them, and it has no C library.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "sim/base/units.h"

namespace pagegrind {

// Empty pieces are kept, so that "a,,b" can be refused.
std::vector<std::string_view> split(std::string_view text, char separator);
std::string join(std::span<const std::string_view> words, std::string_view separator = ", ");

// Each takes the whole text or nothing.
std::optional<std::uint64_t> parse_count(std::string_view text);
std::optional<double> parse_real(std::string_view text);  // finite
std::optional<Bytes> parse_bytes(
    std::string_view text);  // 512, 512B, 4K, 4KiB, 1.5M: powers of 1024

std::string count_text(std::uint64_t count);
// Rounded to at most `decimals` places, without trailing zeros. For values from 0 to 2^63.
std::string decimal_text(double value, int decimals);
std::string bytes_text(Bytes bytes);  // exact, in the largest unit that divides it: 512, 4K, 2M

// " (did you mean 'x'?)" for the candidate nearest to a misspelt word; empty if none is near.
std::string did_you_mean(std::string_view word, std::span<const std::string_view> candidates);

}  // namespace pagegrind
