#include "sim/result/conditions.h"

#include <algorithm>

#include "sim/settings/settings.h"

namespace pagegrind {

Conditions conditions_of(const Row& row) {
  Conditions conditions;
  for (const Column& column : all_columns()) {
    if (column.setting == nullptr) continue;
    std::string phrase = column.phrase(row);
    if (column.applies_to_all) {
      conditions.common.push_back(std::move(phrase));
    } else if (!phrase.empty()) {
      conditions.own += (conditions.own.empty() ? "" : ", ") + phrase;
    }
  }
  return conditions;
}

const Conditions& default_conditions() {
  static const Conditions kConditions = [] {
    const Settings defaults = *parse_settings({});
    Row row;
    for (const Column& column : all_columns()) {
      if (column.setting != nullptr) column.show(row, defaults);
    }
    return conditions_of(row);
  }();
  return kConditions;
}

bool same_conditions(const Row& a, const Row& b) {
  const auto agrees = [&](const Column& column) {
    if (column.setting == nullptr || !column.applies_to_all) return true;
    return std::visit([&](auto member) { return a.*member == b.*member; }, column.member);
  };
  return a.trace == b.trace && a.trace_hash == b.trace_hash &&
         std::ranges::all_of(all_columns(), agrees);
}

}  // namespace pagegrind
