#include "sim/base/text.h"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <numeric>

namespace pagegrind {
namespace {

constexpr std::string_view kUnitLetters = "kmgt";

char lower_letter(char letter) {
  return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
}

struct NumberWithUnit {
  std::string_view number;
  int power = 0;          // of the unit's prefix: 1 for k, 2 for M
  std::string_view rest;  // of the unit
};

NumberWithUnit split_unit(std::string_view text) {
  text = without_outer_spaces(text);
  const std::size_t digits = std::min(text.find_first_not_of("0123456789."), text.size());
  const std::string_view unit = without_outer_spaces(text.substr(digits));
  const std::size_t prefix =
      unit.empty() ? std::string_view::npos : kUnitLetters.find(lower_letter(unit[0]));
  if (prefix == std::string_view::npos) return {text.substr(0, digits), 0, unit};
  return {text.substr(0, digits), static_cast<int>(prefix) + 1, unit.substr(1)};
}

// Edits needed, where swapping two neighbours is one edit.
std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> before(to.size() + 1);
  std::vector<std::size_t> above(to.size() + 1);
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= from.size(); ++i) {
    before.swap(above);
    above.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= to.size(); ++j) {
      const std::size_t replace = lower_letter(from[i - 1]) == lower_letter(to[j - 1]) ? 0 : 1;
      row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + replace});
      if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1]) {
        row[j] = std::min(row[j], before[j - 2] + 1);
      }
    }
  }
  return row.back();
}

}  // namespace

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  for (std::size_t end = 0; (end = text.find(separator)) != std::string_view::npos;) {
    pieces.push_back(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  pieces.push_back(text);
  return pieces;
}

std::string join(std::span<const std::string_view> words, std::string_view separator) {
  std::string joined;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (i > 0) joined += separator;
    joined += words[i];
  }
  return joined;
}

std::string_view without_outer_spaces(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(' '), text.size()));
  return text.substr(0, text.find_last_not_of(' ') + 1);
}

bool is_name(std::string_view word, std::string_view name) {
  return std::ranges::equal(without_outer_spaces(word), name, {}, lower_letter, lower_letter);
}

std::optional<std::size_t> find_name(std::string_view word,
                                     std::span<const std::string_view> names) {
  auto found = std::ranges::find(names, word);
  if (found == names.end()) {
    found = std::ranges::find_if(names, [&](std::string_view name) { return is_name(word, name); });
  }
  if (found == names.end()) return {};
  return found - names.begin();
}

std::string_view spelt_as_in(std::span<const std::string_view> names, std::string_view word) {
  const auto place = find_name(word, names);
  return place ? names[*place] : word;
}

std::optional<std::uint64_t> parse_digits(std::string_view text) {
  std::uint64_t count = 0;
  const char* const end = text.data() + text.size();
  const auto parsed = std::from_chars(text.data(), end, count);
  if (parsed.ec != std::errc{} || parsed.ptr != end) return {};
  return count;
}

std::optional<std::uint64_t> parse_count(std::string_view text) {
  const auto [number, power, rest] = split_unit(text);
  if (power == 0) return rest.empty() ? parse_digits(number) : std::nullopt;
  const auto pieces = split(number, '.');
  if (pieces.size() > 2 || !(rest.empty() || is_name(rest, "i"))) return {};

  // In whole numbers, since a double would make 1.001k a little less than 1001.
  const std::string_view decimals = pieces.size() == 2 ? pieces[1] : "";
  auto count = parse_digits(std::string(pieces[0]).append(decimals));
  for (int i = 0; count && i < power; ++i) {
    if (__builtin_mul_overflow(*count, rest.empty() ? 1000U : 1024U, &*count)) return {};
  }
  for (std::size_t i = 0; count && i < decimals.size(); ++i) {
    if (*count % 10 != 0) return {};
    *count /= 10;
  }
  return count;
}

std::optional<double> parse_real(std::string_view text) {
  double value = 0;
  const char* const end = text.data() + text.size();
  const auto parsed = fast_float::from_chars(text.data(), end, value);
  if (parsed.ec != std::errc{} || parsed.ptr != end || !__builtin_isfinite(value)) return {};
  return value;
}

std::optional<Bytes> parse_bytes(std::string_view text) {
  const auto [digits, power, rest] = split_unit(text);
  const auto number = parse_real(digits);
  if (!number || !(rest.empty() || is_name(rest, "b") || (power > 0 && is_name(rest, "ib")))) {
    return {};
  }
  const double bytes = *number * static_cast<double>(std::uint64_t{1} << (10 * power));
  if (bytes > 0x1p53) return {};
  const auto whole = static_cast<std::uint64_t>(bytes);
  if (power == 0 && static_cast<double>(whole) != bytes) return {};
  return Bytes{whole};
}

std::string count_text(std::uint64_t count) {
  std::array<char, 20> digits{};
  return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), count).ptr};
}

std::string decimal_text(double value, int decimals) {
  std::uint64_t scale = 1;
  for (int i = 0; i < decimals; ++i) scale *= 10;
  const auto whole = static_cast<std::uint64_t>(value);
  const double halves = (value - static_cast<double>(whole)) * static_cast<double>(2 * scale);
  const std::uint64_t fraction = (static_cast<std::uint64_t>(halves) + 1) / 2;
  std::string digits = count_text(scale + fraction % scale).substr(1);
  digits.erase(digits.find_last_not_of('0') + 1);
  return count_text(whole + fraction / scale) + (digits.empty() ? "" : "." + digits);
}

std::string bytes_text(Bytes bytes) {
  std::string unit;
  for (const char letter : std::string_view("KMGT")) {
    if (bytes.count == 0 || bytes.count % 1024 != 0) break;
    bytes.count /= 1024;
    unit.assign(1, letter);
  }
  return count_text(bytes.count) + unit;
}

std::string did_you_mean(std::string_view word, std::span<const std::string_view> candidates) {
  std::string_view nearest;
  // Two edits turn a short word into quite another, as ssd into hdd.
  const std::size_t most_edits = word.size() <= 4 ? 1 : word.size() / 2;
  std::size_t least = most_edits + 1;
  for (const std::string_view candidate : candidates) {
    const std::size_t distance = edit_distance(word, candidate);
    if (distance < least) {
      least = distance;
      nearest = candidate;
    }
  }
  return nearest.empty() ? "" : " (did you mean '" + std::string(nearest) + "'?)";
}

}  // namespace pagegrind
