// Where results go: the options, and the files.
#pragma once

#include <exception>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "sim/io/output_file.h"
#include "sim/result/results.h"
#include "sim/trace/input_options.h"

namespace CLI {
class App;
}

namespace pagegrind {

struct OutputFlags {
  std::string csv;
  std::string json;
  std::string html;

  // Those that were given.
  std::vector<std::string> paths() const;
};

void add_output_options(CLI::App& command, OutputFlags& flags);
// An option whose value is a file's name, which cannot be empty.
void add_output_option(CLI::App& command, const std::string& name, std::string& path,
                       const std::string& help);

class Outputs {
 public:
  // Fails now, before the work, if a file cannot be written, is one of the inputs or is a trace.
  Outputs(const OutputFlags& flags, std::span<const std::string> inputs,
          const InputOptions& reading = {});

  // Whether any shows the workload's profile.
  bool need_profile() const { return need_profile_; }
  // If so, the table is left out.
  bool take_standard_output() const { return take_standard_output_; }

  // Only the page shows `curve_rows`.
  void write(const Results& results, const std::vector<Row>& curve_rows = {});

 private:
  struct Output {
    std::unique_ptr<OutputFile> file;
    std::function<std::string(const Results&, const std::vector<Row>&)> render;
  };

  std::vector<Output> outputs_;
  bool need_profile_;
  bool take_standard_output_;
};

// The file of one option, which need not have been given. It is checked as Outputs' are.
class SingleOutput {
 public:
  SingleOutput(const std::string& path, std::span<const std::string> inputs,
               const InputOptions& reading = {});

  void write(std::string_view whole);

 private:
  std::optional<OutputFile> file_;
};

// One output's failure must not cost the others, so the first is thrown only once all were tried.
void write_each(auto& outputs, const auto& write) {
  std::exception_ptr failure;
  for (auto& output : outputs) {
    try {
      write(output);
    } catch (const std::exception&) {
      if (!failure) failure = std::current_exception();
    }
  }
  if (failure) std::rethrow_exception(failure);
}

// Writes to standard output; a failure is an Error.
void print(std::string_view text);
// What the trace's reader assumed or left out, and whether the trace wants --filter.
void print_notes(const Workload& workload);

}  // namespace pagegrind
