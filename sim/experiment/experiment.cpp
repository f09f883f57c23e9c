#include "sim/experiment/experiment.h"

#include <algorithm>

namespace pagegrind {
namespace {

// In TOML a key belongs to the heading above it, so a late `policy = ...` would name a trace.
void refuse_misplaced_keys(const Node& traces, const Keys& top_keys) {
  for (const Node& entry : traces.members()) {
    if (entry.kind != Node::Kind::kTable && std::ranges::count(top_keys, entry.key) > 0) {
      throw entry.error("'{}' would be a trace's name here; move it above [traces]", entry.key);
    }
  }
}

}  // namespace

Experiment::Experiment(ExperimentSource source, const Registry* registry)
    : source_(std::move(source)) {
  const Node top = parse_document(source_.text, source_.file);
  const Keys top_keys = Keys{"title", "notes", "traces", "runs", "figure", "claim"} + run_keys();
  top.allow_only(top_keys);
  blank_.name = source_.name;
  blank_.title = top.find("title") != nullptr ? top.word_at("title") : source_.name;
  for (const Node& paragraph : top.elements_at("notes")) blank_.notes.push_back(paragraph.word());

  const Node* traces = top.find("traces");
  if (traces == nullptr) {
    throw top.error("there is no [traces], with a line such as: gedit = \"gedit.pgt\"");
  }
  refuse_misplaced_keys(*traces, top_keys);
  jobs_ = read_runs(top, read_traces(*traces), source_.policies, registry);
  for (const Node& table : top.elements_at("figure")) figures_.emplace_back(table, jobs_);
  for (const Node& table : top.elements_at("claim")) claims_.emplace_back(table, jobs_);
  if (figures_.empty() && claims_.empty()) add_figure_of_spread(top);
}

// Repeated seeds are of little use as a table for each.
void Experiment::add_figure_of_spread(const Node& top) {
  const auto varies = [&](std::string_view label) {
    return std::ranges::any_of(jobs_, [&](const ExperimentJob& job) {
      return !job.labels.has(label, jobs_.front().labels.find(label)->text);
    });
  };
  if (!varies("seed")) return;
  std::string panels = "'value', 'trace'";
  for (const Label& label : jobs_.front().labels.all()) {
    const bool is_setting = label.family.empty() ||
                            (label.is_whole() && label.name != "trace" && label.name != "policy");
    const bool shown = label.name == "seed" || label.name == "memory" || label.name == "run";
    if (is_setting && !shown && varies(label.name)) panels += fmt::format(", '{}'", label.name);
  }
  const std::string figure = fmt::format(
      "title = 'Over the seeds'\nvalue = ['faults', 'written_bytes', 'time_ns']\n"
      "x = 'memory'\nseries = 'policy'\npanels = [{}]",
      panels);
  figures_.emplace_back(parse_document(figure, top.place), jobs_);
}

Findings Experiment::findings(std::span<const Row> rows) const {
  Findings findings = blank_;
  for (const FigureRule& rule : figures_) findings.figures.push_back(rule.apply(jobs_, rows));
  for (const ClaimRule& rule : claims_) findings.claims.push_back(rule.apply(jobs_, rows));
  return findings;
}

}  // namespace pagegrind
