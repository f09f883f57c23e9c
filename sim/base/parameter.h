// Named parameters, as in "cflru:window=0.5". One declaration serves the parser and the help.
#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "sim/base/expected.h"
#include "sim/base/require.h"
#include "sim/base/units.h"

namespace pagegrind {

enum class ParameterType : std::uint8_t { kCount, kReal, kSize, kWord };

struct Parameter {
  std::string_view name;
  std::string_view help;
  ParameterType type = ParameterType::kReal;
  // The default as a user would type it. It may be one of the words; "auto" and the like suit a
  // default that the policy works out.
  std::string_view preset;
  std::string_view words;  // allowed beside numbers, or alone for kWord: "random|dram-first"
  double min = 0;
  double max = std::numeric_limits<double>::infinity();
  bool open_range = false;       // min and max themselves are not allowed
  bool needs_footprint = false;  // when a number is given, which costs a second pass
  std::string_view excludes;     // a parameter that cannot be given with this one
};

// "a number from 0 to 1", "random or dram-first"
std::string allowed_values(const Parameter& parameter);

// The values of one use of some parameters.
class Arguments {
 public:
  // `assignments` is "name=value" pieces; messages start with `owner`.
  static Expected<Arguments> parse(std::string_view owner, std::span<const Parameter> parameters,
                                   std::span<const std::string_view> assignments);

  bool is_number(const Parameter& parameter) const { return find(parameter).is_number; }
  bool is(const Parameter& parameter, std::string_view word) const {
    return find(parameter).text == word;
  }
  std::uint64_t count(const Parameter& parameter) const { return find(parameter).count; }
  double real(const Parameter& parameter) const { return find(parameter).real; }
  Bytes size(const Parameter& parameter) const { return Bytes{count(parameter)}; }
  // ":name=value" for each assignment, with names and words spelt as they are declared.
  const std::string& text() const { return text_; }

 private:
  struct Value {
    std::string_view name;
    std::string text;
    bool given = false;
    bool is_number = false;
    std::uint64_t count = 0;
    double real = 0;
  };

  static bool assign(const Parameter& parameter, std::string_view text, Value& value);
  const Value& find(const Parameter& parameter) const {
    auto value = values_.begin();
    while (value != values_.end() && value->name != parameter.name) ++value;
    PAGEGRIND_REQUIRE(value != values_.end(), "read a parameter that kAbout.parameters lacks");
    return *value;
  }

  std::vector<Value> values_;
  std::string text_;
};

}  // namespace pagegrind
