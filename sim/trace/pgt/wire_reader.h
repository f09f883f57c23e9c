// Takes values off the front of a batch's columns. Each function throws if the column is too short.
#pragma once

#include <cstdint>
#include <protozero/varint.hpp>
#include <span>
#include <string_view>

#include "sim/io/error.h"

namespace pagegrind::pgt {

using Octets = std::span<const std::uint8_t>;

inline Octets take_octets(std::string_view& column, std::size_t count) {
  if (column.size() < count) throw Error("a column is shorter than its blocks");
  const Octets taken(reinterpret_cast<const std::uint8_t*>(column.data()), count);
  column.remove_prefix(count);
  return taken;
}

inline std::uint8_t take_octet(std::string_view& column) { return take_octets(column, 1)[0]; }

inline std::uint64_t take_varint(std::string_view& column) {
  const char* next = column.data();
  const std::uint64_t value = protozero::decode_varint(&next, next + column.size());
  column.remove_prefix(next - column.data());
  return value;
}

inline std::uint64_t unzigzag(std::uint64_t value) { return protozero::decode_zigzag64(value); }

inline void require_used_up(std::span<const std::string_view> columns) {
  for (const std::string_view column : columns) {
    if (!column.empty()) throw Error("a column is longer than its blocks");
  }
}

}  // namespace pagegrind::pgt
