// Which column of a table holds what: as --columns says, or as the usual names in a header suggest.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "sim/base/units.h"

namespace pagegrind {

// Those before kOp say where an access goes, and a table has exactly one of them.
enum class Role : std::uint8_t { kAddress, kPage, kSector, kKey, kOp, kSize, kSpace };
inline constexpr std::array kRoles{Role::kAddress, Role::kPage, Role::kSector, Role::kKey,
                                   Role::kOp,      Role::kSize, Role::kSpace};
inline constexpr std::array<std::string_view, kRoles.size()> kRoleNames{
    "address", "page", "sector", "key", "op", "size", "space"};

template <class T>
struct ByRole {
  std::array<std::optional<T>, kRoles.size()> values;

  std::optional<T>& operator[](Role role) { return values[index_of(role)]; }
  const std::optional<T>& operator[](Role role) const { return values[index_of(role)]; }
};

using ColumnNames = ByRole<std::string>;    // a header's name, or a number from 1
using ColumnIndices = ByRole<std::size_t>;  // from 0

// Throws a UsageError.
ColumnNames parse_columns(std::string_view text);

// Without case or punctuation: "Virtual Address" and "virtual_address" are one name.
std::string plain_name(std::string_view name);

// Both take a header's plain names, and give nothing if it lacks what is needed.
std::optional<ColumnIndices> locate_columns(const ColumnNames& wanted,
                                            std::span<const std::string> header);
std::optional<ColumnIndices> guess_columns(std::span<const std::string> header);

}  // namespace pagegrind
