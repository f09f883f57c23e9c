#include <fmt/format.h>

#include <array>
#include <cmath>

#include "sim/report/csv.h"
#include "sim/report/html_page.h"
#include "sim/result/json_fields.h"
#include "sim/size/formats.h"
#include "sim/size/kinds.h"
#include "sim/size/sentences.h"

PAGEGRIND_EMBED_PAGE(pagegrind_size_page);

namespace pagegrind {
namespace {

// Rises only when an earlier release would misread a file.
constexpr int kSizeFormatVersion = 1;

void add_kinds(Json& object, const Sizing& sizing, const Usage& usage) {
  for (const MemoryKind& kind : kMemoryKinds) {
    object[kind.key] = sizing.bytes(usage.*kind.pages).count;
  }
}

// A new member goes after the old ones, since these are the CSV's columns.
Json answer_json(const Sizing& sizing) {
  const Workload& workload = sizing.workload;
  const auto& program = workload.summary.program;
  Json answer{{"trace", workload.trace},
              {"peak_bytes", sizing.peak_bytes().count},
              {"enough_bytes", sizing.enough_bytes().count},
              {"least_without_swap_bytes", sizing.bytes(sizing.least_without_swap).count},
              {"enough_without_swap_bytes", sizing.bytes(sizing.enough_without_swap).count},
              {"suggested_limit_bytes", sizing.suggested_limit().count},
              {"major_faults", sizing.enough.counters.major_faults}};
  add_kinds(answer, sizing, sizing.usage.at_peak);
  answer.update({{"allowed_slowdown", sizing.slowdown},
                 {"run_time_ns", to_json_value(std::round(sizing.run_time_ns))},
                 {"run_time_given", sizing.run_time_source == RunTimeSource::kGiven},
                 {"instructions", workload.summary.instructions},
                 {"device", sizing.settings.device.name},
                 {"model", sizing.settings.model.name},
                 {"policy", sizing.policy},
                 {"kernel_events", workload.header.detail >= Detail::kKernel},
                 {"exit_status", program ? Json(program->exit_status) : Json()},
                 {"complete", workload.summary.complete},
                 {"trace_hash", workload.trace_hash}});
  return answer;
}

Json curve_json(const Sizing& sizing, const std::vector<Trial>& curve) {
  constexpr std::array kEndings{"finished", "killed", "thrashed"};
  Json points = Json::array();
  for (const Trial& trial : curve) {
    const auto if_finished = [&](auto value) {
      return trial.ending == Ending::kFinished ? Json(value) : Json();
    };
    const Counters& counters = trial.counters;
    points.push_back({{"limit_bytes", sizing.bytes(trial.limit).count},
                      {"ending", kEndings.at(index_of(trial.ending))},
                      {"slowdown", if_finished(trial.slowdown)},
                      {"major_faults", if_finished(counters.major_faults)},
                      {"swap_ins", if_finished(counters.swap_ins)},
                      {"swap_outs", if_finished(counters.swap_outs)},
                      {"file_refaults", if_finished(counters.file_refaults)}});
  }
  return points;
}

Json timeline_json(const Sizing& sizing) {
  Json samples = Json::array();
  for (const UsageSample& sample : sizing.usage.samples) {
    Json point{{"instructions", sample.instructions}};
    add_kinds(point, sizing, sample.usage);
    point["working_set_bytes"] = sizing.bytes(sample.working_set).count;
    samples.push_back(std::move(point));
  }
  return samples;
}

Json processes_json(const Sizing& sizing) {
  Json processes = Json::array();
  for (const ProcessUsage& process : sizing.usage.processes) {
    Json resident = Json::array();
    for (const Pages pages : process.resident) resident.push_back(sizing.bytes(pages).count);
    processes.push_back({{"program", process.program}, {"resident_bytes", std::move(resident)}});
  }
  return processes;
}

std::string size_csv_cell(const Json& value) {
  if (value.is_string()) return csv_text(value.get<std::string>());
  return value.is_null() ? "" : value.dump();
}

}  // namespace

std::string sizing_csv(const Sizing& sizing) {
  std::vector<std::string> names;
  std::vector<std::string> cells;
  const Json answer = answer_json(sizing);
  for (const auto& member : answer.items()) {
    names.push_back(member.key());
    cells.push_back(size_csv_cell(member.value()));
  }
  return fmt::format("{}\n{}\n", fmt::join(names, ","), fmt::join(cells, ","));
}

std::string sizing_json(const Sizing& sizing) {
  Json json{{"format", "pagegrind-size"},
            {"format_version", kSizeFormatVersion},
            {"command", sizing.command}};
  json.update(answer_json(sizing));
  json["warnings"] = size_sentences(sizing).warnings;
  json["notes"] = sizing.workload.summary.notes;
  json["curve"] = curve_json(sizing, sizing.curve);
  json["curve_without_swap"] = curve_json(sizing, sizing.curve_without_swap);
  json["timeline"] = timeline_json(sizing);
  json["processes"] = processes_json(sizing);
  return json_text(json);
}

std::string sizing_html(const Sizing& sizing) {
  const SizeSentences sentences = size_sentences(sizing);
  Json kinds = Json::array();
  for (const MemoryKind& kind : kMemoryKinds) {
    kinds.push_back({{"key", kind.key}, {"name", kind.words}});
  }
  std::string page = pagegrind_size_page;
  embed_json(page, "sizing", sizing_json(sizing));
  embed_json(
      page, "words",
      json_text({{"answers", sentences.answers},
                 {"assumptions", sentences.assumptions},
                 {"trust", sentences.trust},
                 {"suggestion", sentences.suggestion},
                 {"toPaste", Json::array_t(sentences.to_paste.begin(), sentences.to_paste.end())},
                 {"kinds", kinds},
                 {"hasSwap", sizing.settings.model.has_swap}}));
  return page;
}

}  // namespace pagegrind
