#include "sim/base/parameter.h"

#include <algorithm>
#include <bit>

#include "sim/base/text.h"

namespace pagegrind {
namespace {

std::string limit_text(const Parameter& parameter, double limit) {
  if (parameter.type == ParameterType::kSize) {
    return bytes_text(Bytes{static_cast<std::uint64_t>(limit)});
  }
  return decimal_text(limit, 6);
}

// A size that may be 0 is an amount. Any other is a unit, such as a sector, and a power of two.
bool is_amount(const Parameter& parameter) { return parameter.min == 0; }

std::string allowed_numbers(const Parameter& parameter) {
  const std::string noun = parameter.type == ParameterType::kCount  ? "a whole number"
                           : parameter.type == ParameterType::kReal ? "a number"
                           : is_amount(parameter)                   ? "a size"
                                                                    : "a power of two";
  const std::string min = limit_text(parameter, parameter.min);
  if (parameter.max == std::numeric_limits<double>::infinity()) {
    return noun + (parameter.open_range ? " above " : " of at least ") + min;
  }
  const std::string max = limit_text(parameter, parameter.max);
  return noun + (parameter.open_range ? " above " + min + " and below " : " from " + min + " to ") +
         max;
}

std::string unknown_parameter(std::string_view name, std::span<const std::string_view> names) {
  if (names.empty()) return "it takes no parameters";
  return "no parameter '" + std::string(name) + "'" + did_you_mean(name, names) + "; it takes " +
         join(names);
}

}  // namespace

std::string allowed_values(const Parameter& parameter) {
  std::string words = join(split(parameter.words, '|'), " or ");
  if (parameter.type == ParameterType::kWord) return words;
  return allowed_numbers(parameter) + (words.empty() ? "" : ", or " + words);
}

bool Arguments::assign(const Parameter& parameter, std::string_view text, Value& value) {
  const auto words = split(parameter.words, '|');
  text = spelt_as_in(words, without_outer_spaces(text));
  value.text = text;
  value.is_number = false;
  if (!text.empty() && std::ranges::find(words, text) != words.end()) return true;

  std::optional<double> real;
  if (parameter.type == ParameterType::kReal) {
    real = parse_real(text);
  } else if (const auto count = parse_count(text);
             count && parameter.type == ParameterType::kCount) {
    real = static_cast<double>(value.count = *count);
  } else if (const auto size = parse_bytes(text);
             size && parameter.type == ParameterType::kSize &&
             (is_amount(parameter) || std::has_single_bit(size->count))) {
    real = static_cast<double>(value.count = size->count);
  }
  if (!real) return false;
  value.real = *real;
  value.is_number = true;
  return parameter.open_range ? *real > parameter.min && *real < parameter.max
                              : *real >= parameter.min && *real <= parameter.max;
}

Expected<Arguments> Arguments::parse(std::string_view owner, std::span<const Parameter> parameters,
                                     std::span<const std::string_view> assignments) {
  const auto fail = [&](const std::string& cause) {
    return Failure{std::string(owner) + ": " + cause};
  };
  Arguments arguments;
  std::vector<std::string_view> names;
  for (const Parameter& parameter : parameters) {
    names.push_back(parameter.name);
    assign(parameter, parameter.preset, arguments.values_.emplace_back(Value{parameter.name}));
  }
  for (const std::string_view assignment : assignments) {
    const std::size_t equals = assignment.find('=');
    const std::string name(spelt_as_in(names, assignment.substr(0, equals)));
    const auto parameter = std::ranges::find(parameters, name, &Parameter::name);
    if (parameter == parameters.end()) return fail(unknown_parameter(name, names));
    Value& value = arguments.values_[parameter - parameters.begin()];
    if (value.given) return fail(name + " is given twice");
    value.given = true;
    if (equals == std::string_view::npos ||
        !assign(*parameter, assignment.substr(equals + 1), value)) {
      return fail(name + " must be " + allowed_values(*parameter));
    }
    arguments.text_.append(":").append(name).append("=").append(value.text);
  }
  const auto changed = [&](const Parameter& parameter) {
    return !arguments.is(parameter, parameter.preset);
  };
  for (const Parameter& parameter : parameters) {
    const auto excluded = std::ranges::find(parameters, parameter.excludes, &Parameter::name);
    if (excluded != parameters.end() && changed(parameter) && changed(*excluded)) {
      return fail("give " + std::string(parameter.name) + " or " + std::string(parameter.excludes) +
                  ", not both");
    }
  }
  return arguments;
}

}  // namespace pagegrind
