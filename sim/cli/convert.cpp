#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <memory>

#include "sim/base/text.h"
#include "sim/cli/commands.h"
#include "sim/cli/help/parser.h"
#include "sim/cli/input_options.h"
#include "sim/io/console.h"
#include "sim/io/error.h"
#include "sim/settings/settings.h"
#include "sim/trace/export/export.h"
#include "sim/trace/open.h"
#include "sim/trace/pgt/writer.h"

namespace pagegrind {
namespace {

// As typed.
struct ConvertFlags {
  std::string trace;
  std::string output;
  std::string to;
  std::string page_size = SettingsText{}.page_size;
  InputFlags input;
};

std::vector<std::string_view> output_format_names() {
  std::vector<std::string_view> names{"pgt"};
  for (const Target& target : export_targets()) names.push_back(target.name);
  return names;
}

// Nothing for pgt, which holds any trace as it is.
std::optional<Target> find_target(std::string_view name) {
  if (name.empty() || is_name(name, "pgt")) return {};
  if (is_name(name, "libcachesim")) return oracle_general_target();
  for (const Target& target : export_targets()) {
    if (is_name(name, target.name)) return target;
  }
  const auto names = output_format_names();
  throw UsageError("--to: cannot write '{}'{}; the formats are {}", name, did_you_mean(name, names),
                   join(names));
}

std::vector<std::string> write_pgt(TraceReader& trace, const ConvertFlags& flags) {
  save_pgt(trace, flags.output);
  std::vector<std::string> notes = trace.summary().notes;
  const auto extension =
      std::filesystem::path(without_compression_ending(flags.output)).extension();
  if (flags.to.empty() && !extension.empty() && extension != ".pgt") {
    notes.push_back(flags.output + " is written as a .pgt; --to names another format");
  }
  return notes;
}

std::vector<std::string> write_foreign(std::unique_ptr<TraceReader> trace, const Target& target,
                                       Bytes page_size, const std::string& path) {
  if (target.is_binary && path == "-" && ::isatty(STDOUT_FILENO) != 0) {
    throw UsageError("{} is binary: send standard output to a file or a pipe", target.name);
  }
  OutputFile file(path);
  auto notes = export_trace(std::move(trace), target, page_size, file);
  file.commit();
  return notes;
}

int run_convert(const ConvertFlags& flags) {
  const auto target = find_target(flags.to);
  const Bytes page_size = or_usage_error(parse_settings({.page_size = flags.page_size})).page_size;
  require_distinct({&flags.output, 1}, {&flags.trace, 1});
  auto trace = open_trace(flags.trace, flags.input.parse());
  const auto notes = target ? write_foreign(std::move(trace), *target, page_size, flags.output)
                            : write_pgt(*trace, flags);
  for (const std::string& remark : notes) note(remark);
  return 0;
}

}  // namespace

Command add_convert_command(CLI::App& app) {
  auto flags = std::make_shared<ConvertFlags>();
  CLI::App* command = app.add_subcommand("convert", "Write a trace in another format");
  command->footer("pagegrind convert gedit.pgt --to memtrace -o gedit.txt");
  command->add_option("TRACE", flags->trace, "A trace of any format; - is standard input")
      ->type_name("")
      ->required();
  command->add_option("-o,--output", flags->output, "The file to write; - is standard output")
      ->type_name("FILE")
      ->required();
  const auto formats = output_format_names();
  help::offer(command->add_option("--to", flags->to, join(formats) + " (default: pgt)"), formats)
      ->type_name("FORMAT");
  command
      ->add_option("--page-size", flags->page_size,
                   "The page size to assume where a format holds no sizes of accesses, or holds "
                   "page numbers in place of addresses")
      ->type_name("SIZE")
      ->capture_default_str();
  add_input_options(*command, flags->input);
  return {command, [flags] { return run_convert(*flags); }};
}

}  // namespace pagegrind
