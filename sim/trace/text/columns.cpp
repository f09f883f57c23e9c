#include "sim/trace/text/columns.h"

#include <algorithm>
#include <cctype>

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
constexpr std::array<UsualNames, 11> kUsualNames{{
    {Role::kAddress,
     "address addr vaddr va virtualaddress virtaddr memoryaddress memaddress memaddr dataaddress "
     "hexaddress addresshex paddr pa physicaladdress physaddr"},
    {Role::kPage, "page pagenumber pagenum pageno pageid vpn pfn ppn objid objectid lbn"},
    {Role::kAddress, "offset byteoffset iooffset"},
    {Role::kSector, "sector lba startsector"},
    {Role::kKey, "key"},
    {Role::kPage, "blockid blocknumber block object obj id"},
    {Role::kOp,
     "op operation rw readwrite accesstype optype iotype requesttype opcode iswrite isstore "
     "isread isload type kind access write read action command cmd mode"},
    {Role::kSize, "size bytes length len sizebytes accesssize iosize requestsize nbytes"},
    {Role::kSectors, "sectors nsectors nrsectors numsectors sectorcount"},
    {Role::kRepeat, "opcount repeat repeats"},
    {Role::kSpace,
     "space asid pid processid process deviceid device disknumber diskid disk volumeid volume asu "
     "lun"},
}};

// The first five are in the order of Meaning.
constexpr std::array<std::string_view, 13> kTableSettings{
    "read",  "write",  "fetch",  "modify", "skip",   "read-bits", "write-bits",
    "cells", "header", "prefix", "split",  "ignore", "filtered"};

bool is_place(const TableColumn& column) { return column.role < Role::kOp; }

bool is_length(const TableColumn& column) {
  return column.role >= Role::kSize && column.role <= Role::kPages;
}

std::optional<std::size_t> index_in(std::span<const std::string> header, std::string_view name) {
  const auto found = std::ranges::find(header, name);
  if (found == header.end()) return {};
  return found - header.begin();
}

std::vector<std::string> values_of(std::string_view key, std::string_view text) {
  // A plus sign alone is a value, as between blkparse's sector and count.
  if (text == "+") return {"+"};
  std::vector<std::string> values;
  for (const std::string_view value : split(text, '+')) {
    if (value.empty()) throw UsageError("--columns: {} needs a value, or several joined by +", key);
    values.push_back(lower_case(value));
  }
  return values;
}

std::uint64_t count_of(std::string_view key, std::string_view text) {
  const auto count = parse_digits(text);
  if (!count || *count == 0) throw UsageError("--columns: {} needs a number from 1", key);
  return *count;
}

std::string_view separators_in(std::string_view text) {
  const auto is_mark = [](unsigned char byte) { return std::ispunct(byte) != 0; };
  if (text.empty() || !std::ranges::all_of(text, is_mark)) {
    throw UsageError("--columns: split needs marks of punctuation, as in split=:");
  }
  return text;
}

TableColumn& add_column(TableColumns& columns, Role role, std::string_view text) {
  const std::string name = plain_name(text);
  if (name.empty() || parse_digits(name) == 0U || text.starts_with('-')) {
    throw UsageError("--columns: {0} needs a name or a number from 1, as in {0}=2",
                     kRoleNames[index_of(role)]);
  }
  const auto clashes = [&](const TableColumn& other) {
    return other.name == name && std::max(other.role, role) < Role::kNumber;
  };
  if (std::ranges::any_of(columns.list, clashes)) {
    throw UsageError("--columns: column {} has two roles", name);
  }
  return columns.list.emplace_back(TableColumn{role, name});
}

void add_role(TableColumns& columns, Role role, std::string_view text) {
  if (role == Role::kOnly) {
    const std::size_t colon = text.find(':');
    if (colon == std::string_view::npos) {
      throw UsageError("--columns: only needs a column and its values, as in only=6:D+Q");
    }
    add_column(columns, role, text.substr(0, colon)).values =
        values_of("only", text.substr(colon + 1));
  } else if (role == Role::kSpace || role == Role::kNumber) {
    for (const std::string_view name : split(text, '+')) add_column(columns, role, name);
  } else {
    add_column(columns, role, text);
    columns.every_cell |= role <= Role::kPage && text == "every";
  }
}

void add_setting(TableColumns& columns, std::string_view key, std::string_view text) {
  if (key == "read-bits" || key == "write-bits") {
    (key == "read-bits" ? columns.codes.read_bits : columns.codes.write_bits) = count_of(key, text);
  } else if (key == "cells") {
    const std::size_t dash = text.find('-');
    columns.least_cells = columns.most_cells = count_of(key, text.substr(0, dash));
    if (dash != std::string_view::npos) {
      columns.most_cells = text.ends_with('-') ? SIZE_MAX : count_of(key, text.substr(dash + 1));
    }
  } else if (key == "header") {
    columns.header_lines = count_of(key, text);
  } else if (key == "prefix") {
    if (text.empty()) throw UsageError("--columns: prefix needs a text, as in prefix=#");
    columns.prefix = text;
  } else if (key == "split") {
    columns.separators = separators_in(text);
  } else if (key == "ignore") {
    columns.ignored = values_of(key, text);
  } else if (key == "filtered") {
    if (text != "yes" && text != "no") throw UsageError("--columns: filtered is yes or no");
    columns.filtered = text == "yes";
  } else {
    const auto meaning =
        static_cast<Meaning>(std::ranges::find(kTableSettings, key) - kTableSettings.begin());
    for (std::string& value : values_of(key, text)) {
      columns.codes.words.push_back({std::move(value), meaning});
    }
  }
}

void check_together(const TableColumns& columns) {
  const auto require = [](bool condition, std::string_view rule) {
    if (!condition) throw UsageError("--columns {}", rule);
  };
  require(std::ranges::count_if(columns.list, is_place) == 1,
          "needs exactly one of address, page, sector and key");
  require(std::ranges::count_if(columns.list, is_length) <= 1,
          "takes at most one of size, sectors and pages");
  require(columns.find(Role::kPages) == nullptr || columns.place().role == Role::kPage,
          "takes pages only with page");
  require(columns.find(Role::kOp) != nullptr || columns.codes.empty(),
          "gives the values of an operation, so it needs op");
  require(columns.codes.read_bits == 0 || columns.codes.write_bits == 0,
          "takes read-bits or write-bits, not both");
  require(!columns.every_cell || columns.list.size() == 1, "takes no other role beside 'every'");
  require(columns.least_cells <= columns.most_cells, "needs the smaller count of cells first");
  require(columns.list.size() <= kMaxColumnRoles, "takes at most 16 columns");
}

}  // namespace

const TableColumn* TableColumns::find(Role role) const {
  const auto found = std::ranges::find(list, role, &TableColumn::role);
  return found == list.end() ? nullptr : &*found;
}

const TableColumn& TableColumns::place() const { return *std::ranges::find_if(list, is_place); }

TableColumns parse_columns(std::string_view text) {
  TableColumns columns;
  std::vector<std::string_view> given;
  for (const std::string_view pair : split(text, ',')) {
    const std::string_view typed = pair.substr(0, pair.find('='));
    const std::string_view key = spelt_as_in(kTableSettings, spelt_as_in(kRoleNames, typed));
    const std::string_view value = pair.substr(std::min(pair.size(), typed.size() + 1));
    if (key != "only" && std::ranges::count(given, key) > 0) {
      throw UsageError("--columns: {} is given twice", key);
    }
    given.push_back(key);
    if (const auto* const role = std::ranges::find(kRoleNames, key); role != kRoleNames.end()) {
      add_role(columns, static_cast<Role>(role - kRoleNames.begin()), value);
    } else if (std::ranges::count(kTableSettings, key) > 0) {
      add_setting(columns, key, value);
    } else {
      std::vector<std::string_view> keys(kRoleNames.begin(), kRoleNames.end());
      keys.insert(keys.end(), kTableSettings.begin(), kTableSettings.end());
      throw UsageError("--columns: unknown role '{}'{}; the roles are {}, and the settings are {}",
                       key, did_you_mean(key, keys), join(kRoleNames), join(kTableSettings));
    }
  }
  check_together(columns);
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

std::optional<TableColumns> locate_columns(TableColumns wanted,
                                           std::span<const std::string> header) {
  if (wanted.every_cell) return wanted;
  for (TableColumn& column : wanted.list) {
    const auto number = parse_digits(column.name);
    const auto index = number ? *number - 1 : index_in(header, column.name);
    if (!index) return {};
    column.index = *index;
    if (*index < header.size()) column.name = header[*index];
  }
  return wanted;
}

std::optional<TableColumns> guess_columns(std::span<const std::string> header) {
  TableColumns columns;
  for (const auto& [role, names] : kUsualNames) {
    if (role < Role::kOp && !columns.list.empty()) continue;
    if (role >= Role::kOp && columns.list.empty()) return {};
    if (role == Role::kSectors && columns.find(Role::kSize) != nullptr) continue;
    for (const std::string_view name : split(names, ' ')) {
      if (const auto index = index_in(header, name)) {
        columns.list.push_back({role, std::string(name), *index});
        break;
      }
    }
  }
  return columns;
}

}  // namespace pagegrind
