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
  help::offer(option("--format", "NAME", flags.format,
                     "Told from the content by default: " + join(formats)),
              formats);
  option("--columns", "ROLE=COLUMN,...", flags.columns,
         "A table's columns, by name or number: address, page, sector or key; op; size, sectors or "
         "pages; repeat; gap; space; number; only. Also its values and lines: read, write, fetch, "
         "modify, skip, read-bits, write-bits, cells, header, prefix, split, ignore, filtered");
  option("--radix", "2|10|16", flags.radix,
         "Of addresses without 0x (default: the format's custom)");
  flag("--filter", flags.filter, "Pass a raw trace through the cache model");
  // A command that can also run a program has these three already.
  if (command.get_option_no_throw("--LL") == nullptr) {
    option("--I1", "SIZE,WAYS,LINE", flags.i1,
           "Its instruction cache, or none (default: " + shape_text(usual.i1) + ")");
    option("--D1", "SIZE,WAYS,LINE", flags.d1,
           "Its data cache, or none (default: " + shape_text(usual.d1) + ")");
    option("--LL", "SIZE,WAYS,LINE", flags.ll,
           "Its last-level cache (default: " + shape_text(usual.ll) + ")");
  }
  flag("--skip-bad-lines", flags.skip_bad_lines, "Count malformed lines and go on");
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
