#include "sim/trace/text/columns.h"

#include <algorithm>

#include "sim/base/text.h"
#include "sim/io/error.h"
#include "sim/trace/text/characters.h"

namespace pagegrind {
namespace {

struct UsualNames {
  Role role;
  std::string_view names;
};

// The earlier wins: beside a page, an offset lies within it, and an id only numbers the rows.
constexpr std::array<UsualNames, 9> kUsualNames{{
    {Role::kAddress,
     "address addr vaddr va virtualaddress virtaddr memoryaddress memaddress memaddr dataaddress "
     "hexaddress addresshex paddr pa physicaladdress physaddr"},
    {Role::kPage, "page pagenumber pagenum pageno pageid vpn pfn ppn objid objectid lbn"},
    {Role::kAddress, "offset byteoffset iooffset"},
    {Role::kSector, "sector lba"},
    {Role::kKey, "key"},
    {Role::kPage, "blockid blocknumber block object obj id"},
    {Role::kOp,
     "op operation rw readwrite accesstype optype iotype requesttype opcode iswrite isstore "
     "isread isload type kind access write read action command cmd mode"},
    {Role::kSize, "size bytes length len sizebytes accesssize iosize requestsize nbytes"},
    {Role::kSpace, "space asid pid processid process deviceid device disknumber disk volume"},
}};

template <class T>
auto places_in(const ByRole<T>& columns) {
  return std::ranges::count_if(kRoles,
                               [&](Role role) { return role < Role::kOp && columns[role]; });
}

std::optional<std::size_t> index_in(std::span<const std::string> header, std::string_view name) {
  const auto found = std::ranges::find(header, name);
  if (found == header.end()) return {};
  return found - header.begin();
}

}  // namespace

ColumnNames parse_columns(std::string_view text) {
  ColumnNames columns;
  for (const std::string_view pair : split(text, ',')) {
    const std::string_view role = pair.substr(0, pair.find('='));
    const auto* const known = std::ranges::find(kRoleNames, spelt_as_in(kRoleNames, role));
    if (known == kRoleNames.end()) {
      throw UsageError("--columns: unknown role '{}'{}; the roles are {}", role,
                       did_you_mean(role, kRoleNames), join(kRoleNames));
    }
    const std::string column = plain_name(pair.substr(role.size()));
    if (column.empty() || parse_digits(column) == 0U ||
        pair.substr(role.size()).starts_with("=-")) {
      throw UsageError("--columns: {0} needs a name or a number from 1, as in {0}=2", role);
    }
    auto& slot = columns.values[known - kRoleNames.begin()];
    if (slot) throw UsageError("--columns: {} is given twice", role);
    if (std::ranges::count(columns.values, column) > 0) {
      throw UsageError("--columns: column {} has two roles", column);
    }
    slot = column;
  }
  if (places_in(columns) != 1) {
    throw UsageError("--columns needs exactly one of address, page, sector and key");
  }
  return columns;
}

std::string plain_name(std::string_view name) {
  std::string plain;
  for (const char byte : name) {
    const bool is_letter = character::is(byte, character::kLetter) && byte != '_';
    const bool beyond_ascii = (byte & 0x80) != 0;
    if (is_letter || beyond_ascii || character::digit_value(byte) < 10) {
      plain += character::lower(byte);
    }
  }
  return plain;
}

std::optional<ColumnIndices> locate_columns(const ColumnNames& wanted,
                                            std::span<const std::string> header) {
  ColumnIndices indices;
  for (const Role role : kRoles) {
    const auto& column = wanted[role];
    if (!column) continue;
    const auto number = parse_digits(*column);
    indices[role] = number ? *number - 1 : index_in(header, *column);
    if (!indices[role]) return {};
  }
  return indices;
}

std::optional<ColumnIndices> guess_columns(std::span<const std::string> header) {
  ColumnIndices indices;
  for (const auto& [role, names] : kUsualNames) {
    if (role < Role::kOp && places_in(indices) > 0) continue;
    for (const std::string_view name : split(names, ' ')) {
      if (!indices[role]) indices[role] = index_in(header, name);
    }
  }
  if (places_in(indices) == 0) return {};
  return indices;
}

}  // namespace pagegrind
