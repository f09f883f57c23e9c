// What a table's columns hold, as --columns, a format's declaration or a header's usual names say.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "sim/trace/text/operations.h"

namespace pagegrind {

// Those before kOp say where an access goes, and a table has exactly one of them.
enum class Role : std::uint8_t {
  kAddress,
  kPage,
  kSector,
  kKey,
  kOp,
  kSize,
  kSectors,
  kPages,
  kRepeat,
  kGap,
  kSpace,
  kNumber,
  kOnly,
};
inline constexpr std::array<std::string_view, 13> kRoleNames{
    "address", "page",   "sector", "key",   "op",     "size", "sectors",
    "pages",   "repeat", "gap",    "space", "number", "only"};

inline constexpr std::size_t kMaxColumnRoles = 16;

struct TableColumn {
  Role role;
  std::string name;                 // a header's plain name, or a number from 1
  std::size_t index = 0;            // from 0, once it is located
  std::vector<std::string> values;  // that kOnly admits, in lower case
};

struct TableColumns {
  std::vector<TableColumn> list;
  OperationCodes codes;
  bool every_cell = false;      // holds a place, as in a textbook's reference string
  std::size_t least_cells = 0;  // 0: as many as the roles need
  std::size_t most_cells = SIZE_MAX;
  std::size_t header_lines = 0;
  std::string prefix;
  std::string separators;            // characters that part cells as blanks do
  std::vector<std::string> ignored;  // how lines that hold no record start, in lower case
  bool filtered = false;

  // Null if no column has the role.
  const TableColumn* find(Role role) const;
  const TableColumn& place() const;
  bool has_page_numbers() const {
    return place().role == Role::kPage || place().role == Role::kKey;
  }
};

// Throws a UsageError.
TableColumns parse_columns(std::string_view text);

// Without case or punctuation: "Virtual Address" and "virtual_address" are one name.
std::string plain_name(std::string_view name);

// Both take a header's plain names, and give nothing if it lacks what is needed.
std::optional<TableColumns> locate_columns(TableColumns wanted,
                                           std::span<const std::string> header);
std::optional<TableColumns> guess_columns(std::span<const std::string> header);

}  // namespace pagegrind
