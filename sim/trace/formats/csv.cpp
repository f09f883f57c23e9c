#include "sim/trace/formats/csv.h"

#include <algorithm>
#include <array>

#include "sim/io/error.h"
#include "sim/trace/text/cells.h"
#include "sim/trace/text/table.h"

namespace pagegrind {
namespace {

using Rows = std::span<const SampleLine>;

std::vector<std::string> plain_cells(const SampleLine& line, char delimiter) {
  std::vector<std::string> names;
  for (Cells cells(line.text.data(), delimiter); !cells.done();) {
    names.push_back(plain_name(cells.next()));
  }
  while (!names.empty() && names.back().empty()) names.pop_back();
  return names;
}

bool may_be_title(const TableShape& shape) {
  static constexpr std::array<std::string_view, 6> kBystanders{"time",  "timestamp", "cycle",
                                                               "index", "ip",        "pc"};
  return shape.delimiter == Cells::kGaps && shape.names.size() > 1 &&
         shape.columns.list.size() == 1 &&
         std::ranges::find_first_of(shape.names, kBystanders) == shape.names.end();
}

// Under an unusual name, the operations still give their column away.
void find_operations(TableShape& shape, Rows rows) {
  constexpr std::size_t kWidestSearched = 32;
  for (std::size_t index = 0; index < std::min(shape.names.size(), kWidestSearched); ++index) {
    if (std::ranges::count(shape.columns.list, index, &TableColumn::index) > 0) continue;
    TableShape trial = shape;
    trial.columns.list.push_back({Role::kOp, shape.names[index], index});
    const Fit fit = fit_of(table_format(trial, 16), rows);
    if (fit.records * 2 > rows.size() && fit.coded_operations == 0) {
      shape = std::move(trial);
      return;
    }
  }
}

// What a header's names leave open.
std::vector<std::string> notes_on_names(const TableShape& shape) {
  const TableColumns& columns = shape.columns;
  const std::string& column = columns.place().name;
  std::vector<std::string> notes;
  if (columns.has_page_numbers() &&
      (columns.find(Role::kSize) != nullptr || !column.starts_with("page"))) {
    notes.push_back(fmt::format(
        "each value of column '{}' is read as one page; --columns changes that", column));
  }
  if (columns.place().role == Role::kSector && columns.find(Role::kSectors) == nullptr) {
    notes.push_back(fmt::format(
        "column '{}' is read as 512-byte sectors, and any size as bytes; --columns changes that",
        column));
  }
  if (columns.find(Role::kOp) == nullptr && shape.names.size() > 1) {
    notes.emplace_back(
        "no column is named as the operation, so all are reads; --columns names one");
  }
  return notes;
}

// Some tables of disks count in sectors under the names that others give to bytes, and an id that
// only rises numbers the rows.
bool belies_names(const TableShape& shape, const Fit& fit) {
  static constexpr std::array<std::string_view, 7> kOfDisks{
      "iotype", "volume", "volumeid", "disk", "diskid", "disknumber", "lun"};
  if (fit.records == 0) return false;
  const TableLooks table(fit.rows, shape.delimiter);
  const TableColumn& place = shape.columns.place();
  const ColumnLooks& places = table[place.index + 1];
  if (place.name == "id") {
    return shape.names.size() > 1 && places.is_clock() && places.distinct() == places.cells;
  }
  const TableColumn* const size = shape.columns.find(Role::kSize);
  if (size == nullptr || table[size->index + 1].multiples_of(kSectorSize.count)) return false;
  if (place.role == Role::kSector) return true;
  return place.name == "offset" && !places.multiples_of(kSectorSize.count) &&
         table[size->index + 1].looks_like_sizes() &&
         std::ranges::find_first_of(shape.names, kOfDisks) != shape.names.end();
}

// Numbers in a table are decimal, unless they show otherwise or are addresses between blanks.
unsigned guess_radix(const TableShape& shape, Rows rows, std::vector<std::string>& notes) {
  const Fit fit = fit_of(table_format(shape, 16), rows);
  const std::size_t unprefixed = fit.records - fit.prefixed;
  const std::size_t decimal = fit_of(table_format(shape, 10), rows).records;
  if (decimal > fit.records) return 10;
  const std::size_t with_letters = fit.records - decimal;
  if (unprefixed == 0) return 16;
  // A stray letter is damage, not hex.
  if (with_letters * 10 > unprefixed) return 16;

  const std::string& column = shape.columns.place().name;
  const bool of_memory =
      shape.columns.place().role == Role::kAddress && !column.ends_with("offset");
  const bool zero_padded = (fit.plainly_hex - fit.prefixed) * 3 > unprefixed;
  if (!of_memory) return 10;
  const bool is_hex = (zero_padded || shape.delimiter == Cells::kGaps) &&
                      missed_letters(fit.addresses()) < kTellingMissedLetters;
  notes.push_back(fmt::format("column '{}' is read as {}; --radix {} changes that", column,
                              is_hex ? "hex" : "decimal", is_hex ? 10 : 16));
  return is_hex ? 16 : 10;
}

Table make_table(TableShape shape, const SampleLine* header, Rows rows,
                 const InputOptions& options) {
  Table table{.header = header};
  if (options.columns.empty()) {
    table.may_be_title = may_be_title(shape);
    if (shape.columns.find(Role::kOp) == nullptr) find_operations(shape, rows);
    table.notes = notes_on_names(shape);
  }
  if (shape.columns.has_page_numbers()) {
    std::erase_if(shape.columns.list, [](const TableColumn& column) {
      return column.role == Role::kSize || column.role == Role::kSectors;
    });
  }
  const unsigned radix = options.radix != 0 ? options.radix : guess_radix(shape, rows, table.notes);
  table.format = table_format(shape, radix);
  const Fit fit = fit_of(table.format, rows);
  table.records = fit.records;
  table.is_doubtful = options.columns.empty() && belies_names(shape, fit);
  if (fit.coded_operations > 0) {
    table.notes.push_back(fmt::format(
        "in column '{}', {} and the SCSI codes 2a and 8a are read as writes; write= in --columns "
        "changes that",
        shape.columns.find(Role::kOp)->name, shape.flags_reads() ? "0, false" : "1, true"));
  }
  return table;
}

Table table_by_numbers(const TableColumns& columns, Rows lines, const InputOptions& options) {
  const SampleLine& row = lines[lines.size() / 2];
  Table parted = make_table({delimiter_of(row, row), columns}, nullptr, lines, options);
  // "L 10,4" has three cells, not two.
  Table spaced = make_table({Cells::kGaps, columns}, nullptr, lines, options);
  return spaced.records > 2 * parted.records ? std::move(spaced) : std::move(parted);
}

// A title may hold a column's name by chance, so the header is the line that most rows fit.
class HeaderSearch {
 public:
  HeaderSearch(std::optional<TableColumns> wanted, const InputOptions& options)
      : wanted_(std::move(wanted)), options_(options) {}

  // One that no row fits still counts where it is plainly a header: its reader then names the
  // fault.
  void consider(const SampleLine& header, Rows rows, bool is_comment) {
    const char delimiter = delimiter_of(header, rows.empty() ? header : rows[rows.size() / 2]);
    if (!try_delimiter(header, rows, is_comment, delimiter) && delimiter != Cells::kGaps) {
      try_delimiter(header, rows, is_comment, Cells::kGaps);
    }
  }

  std::optional<Table> best() && { return std::move(best_); }

 private:
  bool try_delimiter(const SampleLine& header, Rows rows, bool is_comment, char delimiter) {
    const std::vector<std::string> names = plain_cells(header, delimiter);
    const auto columns = wanted_ ? locate_columns(*wanted_, names) : guess_columns(names);
    if (!columns) return false;
    Table table = make_table({delimiter, *columns, names}, &header, rows, options_);
    const bool is_plain =
        !is_comment && (wanted_ || options_.format == "csv" || delimiter != Cells::kGaps);
    const bool fits = table.records * 2 > rows.size();
    if (best_ ? fits && table.records > best_->records : fits || is_plain) best_ = std::move(table);
    return fits;
  }

  std::optional<TableColumns> wanted_;
  const InputOptions& options_;
  std::optional<Table> best_;
};

}  // namespace

char delimiter_of(const SampleLine& header, const SampleLine& row) {
  char best = Cells::kGaps;
  std::size_t most = 1;
  for (const char delimiter : {',', ';', '\t', '|'}) {
    const std::size_t count = plain_cells(header, delimiter).size();
    if (count > most && row.text.find(delimiter) != std::string::npos) {
      best = delimiter;
      most = count;
    }
  }
  return best;
}

std::optional<Table> find_table(Rows lines, const std::optional<SampleLine>& comment,
                                const InputOptions& options) {
  std::optional<TableColumns> wanted;
  if (!options.columns.empty()) {
    wanted = parse_columns(options.columns);
    if (const auto columns = locate_columns(*wanted, {})) {
      return table_by_numbers(*columns, lines, options);
    }
  }
  HeaderSearch search(wanted, options);
  for (std::size_t i = 0; i < lines.size() && i <= kMaxTitleLines; ++i) {
    search.consider(lines[i], lines.subspan(i + 1), false);
  }
  if (comment) search.consider(*comment, lines, true);
  return std::move(search).best();
}

}  // namespace pagegrind
