#include "sim/why/show/records.h"

#include "sim/report/csv.h"
#include "sim/result/results.h"

namespace pagegrind::why {
namespace {

void add_tally(Json& object, const std::string& prefix, const Tally& tally, bool is_linux) {
  for (const Measure& measure : kMeasures) object[prefix + measure.name] = nullptr;
  for (const Measure& measure : measures_of(is_linux)) {
    object[prefix + measure.name] = measure.of(tally);
  }
}

Json share_json(std::optional<double> share) {
  return share ? Json(std::round(*share * 1e4) / 1e4) : Json();
}

}  // namespace

Json entry_json(const Entry& entry, const View& view) {
  Json object{{"name", entry.name.text}};
  add_tally(object, "", entry.tally, view.now.row.is_linux());
  object["hot_line"] = entry.hot_line.empty() ? Json() : Json(entry.hot_line);
  const bool was_measured = entry.use.touched > Bytes{};
  object["touched_bytes"] = was_measured ? Json(entry.use.touched.count) : Json();
  object["idle_bytes"] = was_measured ? Json(entry.use.idle.count) : Json();
  object["idle_share"] = share_json(entry.use.idle_share());
  object["used_share"] = share_json(entry.use.used_share());
  if (view.old != nullptr) add_tally(object, "old_", entry.old, view.now.row.is_linux());
  return object;
}

std::string explanation_csv(const View& view) {
  std::string text;
  const Json blank = entry_json({}, view);
  for (const auto& column : blank.items()) text += column.key() + ",";
  text.back() = '\n';
  for (const Entry& entry : view.table(view.grouping())) {
    for (const Json& cell : entry_json(entry, view)) {
      if (!cell.is_null())
        text += cell.is_string() ? csv_text(cell.get<std::string>()) : cell.dump();
      text += ',';
    }
    text.back() = '\n';
  }
  return text;
}

std::string explanation_json(const View& view) {
  const Row& row = view.now.row;
  Json total = Json::object();
  add_tally(total, "", view.now.total(), row.is_linux());
  if (view.old != nullptr) add_tally(total, "old_", view.old->total(), row.is_linux());
  Json rows = Json::array();
  for (const Entry& entry : view.table(view.grouping())) rows.push_back(entry_json(entry, view));
  return json_text({{"version", program_version()},
                    {"command", view.command},
                    {"trace", row.trace},
                    {"against", view.old != nullptr ? Json(view.old->row.trace) : Json()},
                    {"model", row.model},
                    {"policy", row.policy},
                    {"memory", row.memory},
                    {"frames", row.frames.count},
                    {"memory_bytes", (row.page_size * row.frames.count).count},
                    {"oom_killed", to_json_value(row.oom_killed)},
                    {"complete", row.complete},
                    {"by", name_of(view.grouping())},
                    {"total", total},
                    {"rows", rows}});
}

}  // namespace pagegrind::why
