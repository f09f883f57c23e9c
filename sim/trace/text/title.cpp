#include "sim/trace/text/title.h"

#include <absl/strings/str_replace.h>

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "sim/trace/text/characters.h"
#include "sim/trace/text/lines.h"

namespace pagegrind {
namespace {

std::vector<std::string> lower_case_fields(std::string_view text) {
  // A record pasted from a web page may have no-break spaces.
  const std::string spaced = absl::StrReplaceAll(std::string(text), {{"\u00a0", " "}});
  const std::string_view line = spaced;
  std::vector<std::string> fields;
  const auto is_gap = [](char byte) { return character::is(byte, character::kGap); };
  for (const auto* end = line.begin(); end != line.end();) {
    const auto* const start = std::find_if_not(end, line.end(), is_gap);
    end = std::find_if(start, line.end(), is_gap);
    if (start != end) fields.push_back(lower_case({start, end}));
  }
  return fields;
}

bool is_operation_word(std::string_view field) {
  static constexpr std::array<std::string_view, 10> kOperations{
      "r", "w", "l", "s", "m", "i", "readi", "readd", "write", "ifetch"};
  return std::ranges::count(kOperations, field) > 0;
}

bool is_number_word(std::string_view field) {
  return field.find_first_not_of("0123456789abcdef.-+") == std::string_view::npos &&
         field.find_first_of("0123456789") != std::string_view::npos;
}

bool is_prefixed_word(std::string_view field) {
  return field.starts_with("0x") || field.starts_with("-0x");
}

// Whatever has befallen the start of a record, its long numbers keep their places from the end.
bool ends_alike(std::span<const std::string> fields, std::span<const std::string> model) {
  constexpr std::size_t kLongNumber = 6;
  const auto is_long_number = [](std::string_view field) {
    return field.size() >= kLongNumber &&
           field.find_first_not_of("0123456789abcdef") == std::string_view::npos &&
           is_number_word(field);
  };
  for (std::size_t back = 1; back <= std::min(fields.size(), model.size()); ++back) {
    if (is_long_number(fields[fields.size() - back]) &&
        is_long_number(model[model.size() - back])) {
      return model.size() > 1 && (fields.size() <= model.size() || back > 1);
    }
  }
  return false;
}

// A word has got in front of a whole record, whose other fields are still of their kinds.
bool ends_in_record(std::span<const std::string> fields, std::span<const std::string> model) {
  const auto are_alike = [](const std::string& one, const std::string& other) {
    return is_number_word(one) == is_number_word(other);
  };
  return std::ranges::count_if(model, is_number_word) >= 2 &&
         std::ranges::equal(fields.last(model.size()), model, are_alike);
}

}  // namespace

bool resembles_record(std::string_view line, std::string_view record) {
  const auto fields = lower_case_fields(line);
  const auto model = lower_case_fields(record);
  if (fields.empty() || model.empty()) return false;
  if (line.find('\x1b') != std::string_view::npos) return true;  // a terminal's colours hide it
  const std::string& first = fields[0];
  if (character::digit_value(first[0]) < 10 || is_number_word(first)) return true;
  if (is_operation_word(first) && is_operation_word(model[0])) return true;
  if (std::ranges::any_of(fields, is_prefixed_word) || ends_alike(fields, model)) return true;
  if (fields.size() > model.size()) return model.size() > 2 && ends_in_record(fields, model);
  return first.size() == 1 || std::ranges::any_of(fields, is_operation_word) ||
         std::ranges::count_if(fields, is_number_word) * 2 > std::ssize(fields);
}

}  // namespace pagegrind
