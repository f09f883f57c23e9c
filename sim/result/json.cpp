#include "sim/result/json.h"

#include <map>

#include "sim/result/columns.h"
#include "sim/result/json_fields.h"

namespace pagegrind {

// Curves are the members of an object, so that a reader asks for one by name.
template <>
struct JsonCoding<std::vector<Curve>> {
  static Json write(const std::vector<Curve>& curves) {
    Json object = Json::object();
    for (const Curve& curve : curves) object[curve.name] = to_json_value(curve.values);
    return object;
  }
  static std::vector<Curve> read(const Json& json, const std::string& place) {
    expect_json(json.is_object(), place, "an object");
    std::vector<Curve> curves;
    for (const auto& member : json.items()) {
      Curve& curve = curves.emplace_back(Curve{member.key()});
      // JSON has null for a state that is infinite.
      for (const auto value : from_json_value<std::vector<std::optional<double>>>(
               member.value(), place + "." + curve.name)) {
        curve.values.push_back(value.value_or(INFINITY));
      }
    }
    return curves;
  }
};

template <>
struct JsonCoding<CacheGeometry> {
  static Json write(const CacheGeometry& caches) {
    return {{"I1", shape_text(caches.i1)},
            {"D1", shape_text(caches.d1)},
            {"LL", shape_text(caches.ll)}};
  }
  static CacheGeometry read(const Json& json, const std::string& place) {
    const auto shape = [&](const char* level) {
      std::string text;
      read_json_member(json, level, text, place);
      return text;
    };
    const auto caches = parse_geometry(shape("I1"), shape("D1"), shape("LL"));
    if (!caches) throw Error("{}: {}", place, caches.failure().message);
    return *caches;
  }
};

void visit_fields(Is<TimeSeries> auto& series, auto visit) {
  visit("interval", series.interval);
  visit("counts", series.counts);
  visit("state", series.state);
}

void visit_fields(Is<Row> auto& row, auto visit) {
  for (const Column& column : all_columns()) {
    const auto visit_cell = [&](auto member) {
      column.fill_older ? visit(column.name, row.*member, MayBeAbsent{})
                        : visit(column.name, row.*member);
    };
    std::visit(visit_cell, column.member);
  }
  visit("series", row.series);
}

void visit_fields(Is<FilterTotals> auto& totals, auto visit) {
  visit("stores", totals.stores);
  visit("fills", totals.fills);
  visit("writebacks", totals.writebacks);
  visit("still_dirty_lines", totals.still_dirty_lines);
}

void visit_fields(Is<ProgramRun> auto& run, auto visit) {
  visit("processes", run.processes);
  visit("exit_status", run.exit_status);
  visit("signal", run.signal);
}

void visit_fields(Is<HeatMap> auto& map, auto visit) {
  visit("references_per_cell", map.references_per_cell);
  visit("pages_per_cell", map.pages_per_cell);
  visit("reads", map.reads);
  visit("writes", map.writes);
}

void visit_fields(Is<Dirtiness> auto& dirtiness, auto visit) {
  visit("written_pages", dirtiness.written_pages);
  visit("mean_subpages", dirtiness.mean_subpages);
  visit("subpages_per_bin", dirtiness.subpages_per_bin);
  visit("pages", dirtiness.pages);
}

void visit_fields(Is<SkewPoint> auto& point, auto visit) {
  visit("pages", point.pages);
  visit("references", point.references);
}

void visit_fields(Is<Profile> auto& profile, auto visit) {
  visit("dirtiness", profile.dirtiness);
  visit("skew", profile.skew);
  visit("heat_map", profile.heat_map);
}

void visit_fields(Is<Workload> auto& workload, auto visit) {
  std::uint64_t reads = workload.reads();
  visit("trace", workload.trace);
  visit("format", workload.header.format);
  visit("references", workload.references);
  visit("reads", reads);
  visit("writes", workload.writes);
  visit("footprint_pages", workload.footprint);
  visit("complete", workload.summary.complete);
  visit("trace_hash", workload.trace_hash);
  visit("page_size", workload.page_size);
  visit("subpage_size", workload.subpage_size);
  visit("ignore_unmaps", workload.ignore_unmaps);
  visit("filtered", workload.header.filtered);
  visit("page_numbers", workload.header.page_numbers);
  visit("command", workload.header.command);
  visit("origin", workload.header.origin);
  visit("caches", workload.header.geometry);
  visit("cache_totals", workload.summary.filter);
  visit("instructions", workload.summary.instructions);
  visit("skipped_lines", workload.summary.skipped_lines);
  visit("notes", workload.summary.notes);
  visit("profile", workload.profile);
  visit("program", workload.summary.program);
  visit("model", workload.model, MayBeAbsent{});
}

void visit_fields(Is<Point> auto& point, auto visit) {
  visit("x", point.x);
  visit("y", point.y);
  visit("low", point.low);
  visit("high", point.high);
}

void visit_fields(Is<FigureSeries> auto& series, auto visit) {
  visit("name", series.name);
  visit("points", series.points);
}

void visit_fields(Is<Panel> auto& panel, auto visit) {
  visit("title", panel.title);
  visit("series", panel.series);
}

void visit_fields(Is<Figure> auto& figure, auto visit) {
  visit("title", figure.title);
  visit("caption", figure.caption);
  visit("bars", figure.bars);
  visit("x_label", figure.x_label);
  visit("y_label", figure.y_label);
  visit("log_x", figure.log_x);
  visit("categories", figure.categories);
  visit("baseline", figure.baseline);
  visit("panels", figure.panels);
}

void visit_fields(Is<Claim> auto& claim, auto visit) {
  visit("statement", claim.statement);
  visit("paper", claim.paper);
  visit("measured", claim.measured);
  visit("value", claim.value);
  visit("criterion", claim.criterion);
  visit("holds", claim.holds);
  visit("remark", claim.remark);
}

void visit_fields(Is<Findings> auto& findings, auto visit) {
  visit("name", findings.name);
  visit("title", findings.title);
  visit("notes", findings.notes);
  visit("claims", findings.claims);
  visit("figures", findings.figures);
}

void visit_fields(Is<InputDigest> auto& input, auto visit) {
  visit("name", input.name);
  visit("digest", input.digest);
}

void visit_fields(Is<Shard> auto& shard, auto visit) {
  visit("number", shard.number);
  visit("count", shard.count);
  visit("experiment", shard.experiment);
  visit("text", shard.text);
  visit("policies", shard.policies);
  visit("inputs", shard.inputs);
  visit("jobs", shard.jobs);
}

void visit_fields(Is<Results> auto& results, auto visit) {
  std::uint64_t format_version = kResultsFormatVersion;
  visit("version", results.version);
  visit("format_version", format_version);
  visit("command", results.command);
  visit("results", results.rows);
  visit("traces", results.workloads);
  visit("findings", results.findings);
  visit("shard", results.shard);
}

namespace {

void fill_absent_columns(const Json& rows, Results& results) {
  std::map<PagedTrace, const Workload*> workloads;
  for (const Workload& own : results.workloads) workloads.emplace(paged_trace(own), &own);
  for (const Column& column : all_columns()) {
    if (!column.fill_older) continue;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      Row& row = results.rows[i];
      if (!rows[i].contains(column.name)) column.fill_older(row, workloads[paged_trace(row)]);
    }
  }
}

}  // namespace

std::string results_json(const Results& results) { return json_text(to_json_value(results)); }

std::string workload_json(const Workload& workload) { return json_text(to_json_value(workload)); }

Results parse_results(std::string_view text, const std::string& name) {
  const Json json = parse_json(text, name);
  if (!json.is_object() || !json.contains("format_version") || !json.contains("results")) {
    throw Error("{}: not a result file, which --json writes", name);
  }
  const std::string place = name + ": ";
  std::uint64_t format_version = 0;
  read_json_member(json, "format_version", format_version, place);
  if (format_version != kResultsFormatVersion) {
    throw Error("{}: the format's version is {}, and this pagegrind reads only {}; upgrade it",
                name, format_version, kResultsFormatVersion);
  }
  auto results = from_json_value<Results>(json, place);
  fill_absent_columns(json["results"], results);
  return results;
}

}  // namespace pagegrind
