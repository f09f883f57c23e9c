#include "sim/cli/input_options.h"

#include <CLI/CLI.hpp>
#include <algorithm>

#include "sim/base/text.h"
#include "sim/cli/help/parser.h"
#include "sim/io/error.h"
#include "sim/trace/open.h"

namespace pagegrind {

void add_input_options(CLI::App& command, InputFlags& flags) {
  const std::string group = "Input";
  const auto option = [&](const char* name, const char* type, std::string& value,
                          const std::string& help) {
    return command.add_option(name, value, help)->type_name(type)->group(group);
  };
  const auto flag = [&](const char* name, bool& value, const char* help) {
    command.add_flag(name, value, help)->group(group);
  };
  const CacheGeometry usual;
  const auto formats = input_format_names();
  help::offer(
      option("--format", "NAME", flags.format,
             "The trace's format, which by default is told from its content: " + join(formats)),
      formats);
  option("--columns", "ROLE=COLUMN,...", flags.columns,
         "Which column of a table holds what, by name or number, as in address=1,op=2. The roles "
         "are address, page, sector, key, op, size, sectors, pages, repeat, gap, space, number and "
         "only. The settings read, write, fetch, modify, skip, read-bits, write-bits, cells, "
         "header, prefix, split, ignore and filtered describe its values and lines; see formats.md "
         "in the manual");
  option("--radix", "2|10|16", flags.radix,
         "The base of addresses that have no 0x (default: the usual one for the format)");
  flag("--filter", flags.filter,
       "Simulate the processor's caches, and keep only what reaches memory");
  // A command that can also run a program has these three already.
  if (command.get_option_no_throw("--LL") == nullptr) {
    option("--I1", "SIZE,WAYS,LINE", flags.i1,
           "The instruction cache of --filter, or none (default: " + shape_text(usual.i1) + ")");
    option("--D1", "SIZE,WAYS,LINE", flags.d1,
           "The data cache of --filter, or none (default: " + shape_text(usual.d1) + ")");
    option("--LL", "SIZE,WAYS,LINE", flags.ll,
           "The last-level cache of --filter (default: " + shape_text(usual.ll) + ")");
  }
  flag("--skip-bad-lines", flags.skip_bad_lines,
       "Skip malformed lines and count them, instead of stopping");
  flag("--allow-incomplete", flags.allow_incomplete,
       "Use what there is of a .pgt that was cut short");
}

InputOptions input_options_in(std::vector<std::string> words) {
  InputFlags flags;
  CLI::App parser;
  add_input_options(parser, flags);
  std::ranges::reverse(words);  // as CLI11 wants them
  try {
    parser.parse(words);
  } catch (const CLI::ParseError& error) {
    throw UsageError("{}", error.what());
  }
  return flags.parse();
}

}  // namespace pagegrind
