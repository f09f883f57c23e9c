#include "sim/trace/text/table.h"

#include <fmt/core.h>

#include <algorithm>
#include <memory>

#include "sim/io/console.h"
#include "sim/trace/text/cells.h"

namespace pagegrind {
namespace {

std::size_t least_cells_of(const TableShape& shape) {
  if (shape.columns.least_cells > 0) return shape.columns.least_cells;
  std::size_t least = shape.names.size();
  for (const TableColumn& column : shape.columns.list) least = std::max(least, column.index + 1);
  return least;
}

// The order in which a row's cells are looked at. A row that is left out may lack the later ones.
int turn_of(const TableColumn& column) {
  if (column.role == Role::kNumber) return 0;
  if (column.role == Role::kOnly) return 1;
  return column.role == Role::kOp ? 2 : 3;
}

class RowParser {
 public:
  explicit RowParser(const TableShape& shape)
      : delimiter_(shape.delimiter),
        least_cells_(least_cells_of(shape)),
        most_cells_(shape.names.empty() ? shape.columns.most_cells : shape.names.size()),
        columns_(shape.columns.list),
        operations_(shape.columns.codes, shape.flags_reads()),
        guesses_codes_(!shape.columns.codes.replace_usual()),
        has_page_runs_(shape.columns.find(Role::kPages) != nullptr) {
    std::ranges::stable_sort(columns_, {}, turn_of);
    for (std::size_t slot = 0; slot < columns_.size(); ++slot) {
      slots_.emplace_back(columns_[slot].index, slot);
    }
    std::ranges::sort(slots_);
  }

  void operator()(Line& line) const {
    if (character::digit_value(line.peek()) >= 16) refuse_filler(line);
    Row row;
    gather(line, row);
    for (std::size_t slot = 0; slot < columns_.size() && row.counts && line.good(); ++slot) {
      read(line, columns_[slot], {row.starts[slot], row.ends[slot]}, row);
    }
    line.skip_to(row.end);
    if (!row.counts || row.times == 0) return line.leave_out();
    line.require(row.has_its_cells);
    emit(line, row);
  }

 private:
  struct Row {
    // The cell of each of columns_, which gather() fills.
    std::array<const char*, kMaxColumnRoles> starts;
    std::array<const char*, kMaxColumnRoles> ends;
    const char* end = nullptr;
    bool has_its_cells = true;

    bool counts = true;
    bool passed_condition = false;
    Operation operation = Operation::kRead;
    Address address = 0;
    std::uint64_t length = 1;  // in bytes, or in pages
    std::uint64_t times = 1;
    std::string_view key;
    std::string space;
  };

  // A cell of text would take in a comment or a byte-order mark, which are the caller's to pass.
  static void refuse_filler(Line& line) {
    if (character::is(line.peek(), character::kLetter)) return;
    std::string_view text = line.rest();
    line.require(!remove_byte_order_mark(text) && !is_filler(text));
  }

  void gather(Line& line, Row& row) const {
    Cells cells(line.start(), delimiter_);
    auto slot = slots_.begin();
    std::size_t index = 0;
    for (; !cells.done(); ++index) {
      const std::string_view cell = cells.next();
      for (; slot != slots_.end() && slot->first == index; ++slot) {
        row.starts[slot->second] = cell.data();
        row.ends[slot->second] = cell.data() + cell.size();
      }
      row.has_its_cells &= index < most_cells_ || cell.empty();
    }
    row.end = cells.position();
    for (; slot != slots_.end(); ++slot)
      row.starts[slot->second] = row.ends[slot->second] = row.end;
    row.has_its_cells &= index >= least_cells_;
    line.require(cells.good());
  }

  void read(Line& line, const TableColumn& column, std::string_view cell, Row& row) const {
    switch (column.role) {
      case Role::kOnly:
        // Once a row has met one condition it is of this table, even if it lacks the next cell.
        line.require(!cell.empty() || row.passed_condition || row.has_its_cells);
        row.passed_condition = row.counts = is_admitted(column, without_label(cell));
        return;
      case Role::kKey:
        row.key = cell;
        break;
      case Role::kSpace:
        row.space.append(cell).push_back('\n');
        break;
      case Role::kOp:
        if (!cell.empty()) read_operation(line, without_label(cell), row);
        break;
      default:
        if (!cell.empty()) read_number(line, column.role, without_label(cell), row);
    }
    if (cell.empty()) line.require(column.index >= least_cells_ && column.role >= Role::kOp);
  }

  static bool is_admitted(const TableColumn& column, std::string_view cell) {
    return std::ranges::any_of(column.values, [&](const std::string& value) {
      return character::same_letters(cell, value);
    });
  }

  void read_operation(Line& line, std::string_view cell, Row& row) const {
    const Meaning meaning = operations_.meaning_of(cell);
    if (line.on_trial() && guesses_codes_ && is_operation_code(cell)) line.note_coded_operation();
    line.require(meaning != Meaning::kUnknown);
    row.counts = meaning != Meaning::kSkip;
    row.operation = static_cast<Operation>(index_of(meaning) % 4);
  }

  void read_number(Line& line, Role role, std::string_view cell, Row& row) const {
    line.skip_to(cell.data());
    // One field must fill the cell, or "1,234" would pass as 1.
    line.require(delimiter_ == Cells::kFields ||
                 character::find(cell.data(), character::kGap | character::kLineEnd) == cell.end());
    if (role == Role::kNumber) return line.skip_real();
    if (role < Role::kOp) {
      row.address = line.address();
      if (role == Role::kSector) row.address = line.sectors(row.address);
      return;
    }
    const std::uint64_t count = line.number(10);
    if (role == Role::kGap) return line.count_instructions(count + 1);
    (role == Role::kRepeat ? row.times : row.length) =
        role == Role::kSectors ? line.sectors(count) : count;
  }

  void emit(Line& line, const Row& row) const {
    const Address address = row.key.empty() ? row.address : line.page_named(row.key);
    const SpaceId space = row.space.empty() ? SpaceId{} : line.space(row.space);
    if (has_page_runs_) {
      line.emit_pages(row.operation, address, row.length, space);
    } else {
      line.emit(row.operation, address, Bytes{row.length}, space);
    }
    if (row.times > 1) line.repeat(row.times);
  }

  char delimiter_;
  std::size_t least_cells_;
  std::size_t most_cells_;
  std::vector<TableColumn> columns_;
  std::vector<std::pair<std::size_t, std::size_t>> slots_;  // a cell's index, and one into columns_
  OperationTable operations_;
  bool guesses_codes_;
  bool has_page_runs_;
};

// Formats are copied as they are weighed, so the copies share one parser.
Scanner row_scanner(const TableShape& shape) {
  return [parser = std::make_shared<const RowParser>(shape)](Scan& scan) {
    scan_lines(scan, *parser);
  };
}

void parse_list(Line& line) {
  line.emit(Operation::kRead, line.address());
  if (character::digit_value(line.peek()) < 16) line.go_on_at(line.position());
}

std::string expected_row(const TableShape& shape) {
  if (shape.columns.every_cell) return "a list of numbers";
  std::string expected = "a row of " + counted(least_cells_of(shape), "cell") + " with";
  for (const TableColumn& column : shape.columns.list) {
    expected += fmt::format(" {}={}", kRoleNames[index_of(column.role)], column.name);
  }
  return expected;
}

}  // namespace

bool TableShape::flags_reads() const {
  const TableColumn* const op = columns.find(Role::kOp);
  return op != nullptr && (op->name == "isread" || op->name == "isload" || op->name == "read");
}

TextFormat table_format(const TableShape& shape, unsigned radix) {
  const TableColumns& columns = shape.columns;
  TextFormat format{.name = "csv",
                    .expected = expected_row(shape),
                    .scan = columns.every_cell ? scanner([](Line& line) { parse_list(line); })
                                               : row_scanner(shape),
                    .radix = radix,
                    .filtered = columns.filtered,
                    .page_numbers = columns.has_page_numbers(),
                    .has_page_runs = columns.find(Role::kPages) != nullptr,
                    .is_list = columns.every_cell};
  if (!columns.ignored.empty()) {
    format.is_aside = [starts = columns.ignored](std::string_view line) {
      line.remove_prefix(std::min(line.size(), line.find_first_not_of(" \t\"")));
      return std::ranges::any_of(starts,
                                 [&](const std::string& start) { return line.starts_with(start); });
    };
  }
  return format;
}

void declare(std::vector<TextFormat>& formats, const Declaration& declaration) {
  const TableColumns columns = locate_columns(parse_columns(declaration.columns), {}).value();
  for (const char delimiter : {',', Cells::kFields}) {
    // A key may hold blanks and semicolons, so its table is first tried as strict CSV.
    if (delimiter == ',' && columns.place().role != Role::kKey) continue;
    TextFormat& format =
        formats.emplace_back(table_format({delimiter, columns}, declaration.radix));
    format.name = declaration.name;
    format.expected = declaration.expected;
    format.radix_varies = declaration.radix == 16;
    format.judge = declaration.judge;
    format.is_marked_in = declaration.is_marked_in;
    format.family = declaration.family;
    format.convention = declaration.convention;
  }
}

}  // namespace pagegrind
