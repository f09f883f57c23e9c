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

std::string_view without_outer_spaces(std::string_view text);

// Whether a typed word is that name, in any letter case and with any spaces around it.
bool is_name(std::string_view word, std::string_view name);
// The word's place among the names. One that is spelt the same comes before one in another case.
std::optional<std::size_t> find_name(std::string_view word,
                                     std::span<const std::string_view> names);
// The name as the list spells it, or the word itself if it is none of them.
std::string_view spelt_as_in(std::span<const std::string_view> names, std::string_view word);

// Each takes the whole text or nothing. Spaces may stand around a count or a size, and before its
// unit, which may be in either case.
std::optional<std::uint64_t> parse_digits(std::string_view text);
std::optional<std::uint64_t> parse_count(std::string_view text);  // 1500, 1.5k, 1M; 64Ki is 65536
std::optional<double> parse_real(std::string_view text);          // finite
std::optional<Bytes> parse_bytes(std::string_view text);  // 512B, 4K, 4 KiB, 1.5M: powers of 1024

std::string count_text(std::uint64_t count);
// Rounded to at most `decimals` places, without trailing zeros. For values from 0 to 2^63.
std::string decimal_text(double value, int decimals);
std::string bytes_text(Bytes bytes);  // exact, in the largest unit that divides it: 512, 4K, 2M

// " (did you mean 'x'?)" for the candidate nearest to a misspelt word; empty if none is near.
std::string did_you_mean(std::string_view word, std::span<const std::string_view> candidates);

}  // namespace pagegrind
