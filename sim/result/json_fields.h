// Converts between JSON and any struct that lists its fields once, in an overload of
//   void visit_fields(Struct auto& value, auto visit)   which calls visit(name, field) for each.
#pragma once

#include <cmath>
#include <concepts>
#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include <vector>

#include "sim/base/units.h"
#include "sim/io/error.h"

namespace pagegrind {

using Json = nlohmann::ordered_json;

// T, const or not.
template <class Given, class T>
concept Is = std::same_as<std::remove_const_t<Given>, T>;

// Specialise it, with `static Json write(const T&)` and `static T read(const Json&, place)`, for a
// type that is no plain struct. `place` leads an error's message.
template <class T>
struct JsonCoding;

template <class T>
Json to_json_value(const T& value) {
  return JsonCoding<T>::write(value);
}

template <class T>
T from_json_value(const Json& json, const std::string& place) {
  return JsonCoding<T>::read(json, place);
}

inline void expect_json(bool holds, const std::string& place, std::string_view what) {
  if (!holds) throw Error("{}: expected {}", place, what);
}

template <class T>
void read_json_member(const Json& object, const char* name, T& field, const std::string& place) {
  static const Json kAbsent;
  const auto member = object.find(name);
  field = from_json_value<T>(member == object.end() ? kAbsent : *member,
                             place + (place.ends_with(' ') ? "" : ".") + name);
}

// A third argument of visit(), for a field that older files lack. It then keeps its initial value.
struct MayBeAbsent {};

template <class T>
void read_json_member(const Json& object, const char* name, T& field, const std::string& place,
                      MayBeAbsent /*tag*/) {
  if (object.contains(name)) read_json_member(object, name, field, place);
}

template <class T>
struct JsonCoding {
  static Json write(const T& value) {
    Json object = Json::object();
    visit_fields(value, [&](const char* name, const auto& field, auto... /*tag*/) {
      object[name] = to_json_value(field);
    });
    return object;
  }
  static T read(const Json& json, const std::string& place) {
    expect_json(json.is_object(), place, "an object");
    T value{};
    visit_fields(value, [&](const char* name, auto& field, auto... tag) {
      read_json_member(json, name, field, place, tag...);
    });
    return value;
  }
};

template <>
struct JsonCoding<bool> {
  static Json write(bool value) { return value; }
  static bool read(const Json& json, const std::string& place) {
    expect_json(json.is_boolean(), place, "true or false");
    return json.get<bool>();
  }
};

template <>
struct JsonCoding<std::uint64_t> {
  static Json write(std::uint64_t value) { return value; }
  static std::uint64_t read(const Json& json, const std::string& place) {
    expect_json(json.is_number_unsigned(), place, "a whole number of at least 0");
    return json.get<std::uint64_t>();
  }
};

template <>
struct JsonCoding<double> {
  // A whole number is written without a fraction.
  static Json write(double value) {
    const bool whole = value >= 0 && value < 0x1p63 && value == std::floor(value);
    return whole ? Json(static_cast<std::uint64_t>(value)) : Json(value);
  }
  static double read(const Json& json, const std::string& place) {
    expect_json(json.is_number(), place, "a number");
    return json.get<double>();
  }
};

template <>
struct JsonCoding<std::string> {
  static Json write(const std::string& value) { return value; }
  static std::string read(const Json& json, const std::string& place) {
    expect_json(json.is_string(), place, "a string");
    return json.get<std::string>();
  }
};

template <class Unit>
struct JsonCoding<Amount<Unit>> {
  static Json write(Amount<Unit> value) { return value.count; }
  static Amount<Unit> read(const Json& json, const std::string& place) {
    return Amount<Unit>{from_json_value<std::uint64_t>(json, place)};
  }
};

template <class T>
struct JsonCoding<std::optional<T>> {
  static Json write(const std::optional<T>& value) {
    return value ? to_json_value(*value) : Json();
  }
  static std::optional<T> read(const Json& json, const std::string& place) {
    if (json.is_null()) return std::nullopt;
    return from_json_value<T>(json, place);
  }
};

template <class T>
struct JsonCoding<std::vector<T>> {
  static Json write(const std::vector<T>& values) {
    Json array = Json::array();
    for (const T& value : values) array.push_back(to_json_value(value));
    return array;
  }
  static std::vector<T> read(const Json& json, const std::string& place) {
    expect_json(json.is_array(), place, "a list");
    std::vector<T> values;
    for (const Json& element : json) {
      values.push_back(from_json_value<T>(element, fmt::format("{}[{}]", place, values.size())));
    }
    return values;
  }
};

// A line for each member, and for each object in a list, which keeps long series compact. Bytes
// that are not UTF-8 become U+FFFD.
std::string json_text(const Json& json);
// `name` is for messages.
Json parse_json(std::string_view text, const std::string& name);

}  // namespace pagegrind
