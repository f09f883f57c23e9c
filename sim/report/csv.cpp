#include "sim/report/csv.h"

#include <fmt/core.h>

#include <cmath>

#include "sim/result/columns.h"

namespace pagegrind {
namespace {

std::string csv_cell(const std::string& text) { return csv_text(text); }
std::string csv_cell(bool value) { return value ? "true" : "false"; }
std::string csv_cell(std::uint64_t value) { return std::to_string(value); }

std::string csv_cell(double value) {
  return value == std::floor(value) ? fmt::format("{:.0f}", value) : fmt::format("{}", value);
}

template <class Unit>
std::string csv_cell(Amount<Unit> amount) {
  return csv_cell(amount.count);
}

template <class T>
std::string csv_cell(const std::optional<T>& value) {
  return value ? csv_cell(*value) : "";
}

bool could_be_formula(std::string_view text) {
  // A lone dash, the name of standard input, is none.
  const std::size_t first = text.find_first_not_of(" \n");
  return first != std::string_view::npos && text != "-" &&
         std::string_view("=+-@\t\r").find(text[first]) != std::string_view::npos;
}

}  // namespace

std::string csv_text(std::string_view text) {
  std::string cell = could_be_formula(text) ? "'" : "";
  for (const char letter : text) cell.append(letter == '"' ? 2 : 1, letter);
  // Some spreadsheets split at semicolons and tabs too.
  return cell.find_first_of(",\"\r\n;\t") == std::string::npos ? cell : '"' + cell + '"';
}

std::string results_csv(const Results& results) {
  std::string text;
  const auto add_line = [&](const Row& row, auto cell) {
    visit_columns(row,
                  [&](const char* name, const auto& field) { text += cell(name, field) + ","; });
    text.back() = '\n';
  };
  add_line(Row{}, [](const char* name, const auto& /*field*/) { return std::string(name); });
  for (const Row& row : results.rows) {
    add_line(row, [](const char* /*name*/, const auto& field) { return csv_cell(field); });
  }
  return text;
}

}  // namespace pagegrind
