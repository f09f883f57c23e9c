// Each column's one declaration. Rows, CSV, JSON, the merging of results and Python all follow from
// this list.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <variant>

#include "sim/base/units.h"

namespace pagegrind {

struct FinishedJob;
struct Row;
struct Setting;
struct Settings;
struct Workload;

template <class... Cell>
using RowMemberOf = std::variant<Cell Row::*..., std::optional<Cell> Row::*...>;

struct Column {
  const char* name;
  RowMemberOf<std::string, bool, std::uint64_t, double, Bytes, Pages, Frames> member;
  std::function<void(Row&, const FinishedJob&)> fill;
  // For a row of a JSON file from before the column. The workload is null if the file lacks it.
  // Without this, such a cell is empty, or an error where it cannot be empty.
  std::function<void(Row&, const Workload*)> fill_older;

  // These are for the column of a setting.
  const Setting* setting = nullptr;
  std::function<std::string(const Row&)> phrase;    // "seed 3"; empty if the cell is
  std::function<void(Row&, const Settings&)> show;  // whether or not it applies to the row
  bool applies_to_all = true;
};

// In the order of the CSV.
std::span<const Column> all_columns();

// Calls visit(name, field) for each column.
template <class AnyRow, class Visit>
void visit_columns(AnyRow& row, Visit visit) {
  for (const Column& column : all_columns()) {
    std::visit([&](auto member) { visit(column.name, row.*member); }, column.member);
  }
}

}  // namespace pagegrind
