#include "sim/cli/outputs.h"

#include <CLI/CLI.hpp>

#include "sim/io/console.h"
#include "sim/io/host.h"
#include "sim/report/csv.h"
#include "sim/report/description.h"
#include "sim/report/html.h"
#include "sim/result/json.h"
#include "sim/result/replacing.h"

namespace pagegrind {

std::vector<std::string> OutputFlags::paths() const {
  std::vector<std::string> given{csv, json, html};
  std::erase(given, "");
  return given;
}

void add_output_option(CLI::App& command, const std::string& name, std::string& path,
                       const std::string& help) {
  command.add_option(name, path, help + "; - is standard output, in place of the table")
      ->type_name("FILE")
      ->check([](const std::string& word) { return word.empty() ? "the name is empty" : ""; })
      ->group("Output");
}

void add_output_options(CLI::App& command, OutputFlags& flags) {
  add_output_option(command, "--csv", flags.csv, "Write the results with every column");
  add_output_option(command, "--json", flags.json, "Write every column and the time series");
  add_output_option(command, "--html", flags.html, "Write a page of charts that opens offline");
}

Outputs::Outputs(const OutputFlags& flags, std::span<const std::string> inputs,
                 const InputOptions& reading)
    : need_profile_(!flags.json.empty() || !flags.html.empty()),
      take_standard_output_(std::ranges::count(flags.paths(), "-") > 0) {
  require_distinct(flags.paths(), inputs);
  const auto add = [&](const std::string& path, const auto& render) {
    if (path.empty()) return;
    require_no_trace_at(path, reading);
    outputs_.push_back({std::make_unique<OutputFile>(path), render});
  };
  add(flags.csv, [](const Results& results, const auto&) { return results_csv(results); });
  add(flags.json, [](const Results& results, const auto&) { return results_json(results); });
  add(flags.html, results_html);
}

void Outputs::write(const Results& results, const std::vector<Row>& curve_rows) {
  write_each(outputs_, [&](const Output& output) {
    output.file->write(output.render(results, curve_rows));
    output.file->commit();
  });
}

SingleOutput::SingleOutput(const std::string& path, std::span<const std::string> inputs,
                           const InputOptions& reading) {
  if (path.empty()) return;
  require_distinct({&path, 1}, inputs);
  require_no_trace_at(path, reading);
  file_.emplace(path);
}

void SingleOutput::write(std::string_view whole) {
  if (!file_) return;
  file_->write(whole);
  file_->commit();
}

void print(std::string_view text) {
  if (Host* host = Host::current()) return host->print(text);
  SingleOutput("-", {}).write(text);
}

void print_notes(const Workload& workload) {
  for (const std::string& remark : workload.summary.notes) note(workload.trace + ": " + remark);
  if (bypassed_the_caches(workload.header)) {
    note(workload.trace +
         ": no cache has seen these references; --filter keeps only those that reach memory");
  }
}

}  // namespace pagegrind
