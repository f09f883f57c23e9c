#include "sim/cli/capture_options.h"

#include <CLI/CLI.hpp>
#include <algorithm>

#include "sim/cli/words.h"
#include "sim/io/console.h"
#include "sim/io/error.h"
#include "sim/io/output_file.h"
#include "vgtool/protocol.h"

namespace pagegrind {

CaptureRequest CaptureFlags::parse(std::span<const std::string> outputs) const {
  if (std::ranges::count(outputs, "-") > 0) {
    throw UsageError("standard output belongs to the program; name a file in place of -");
  }
  require_distinct(outputs, command);
  CaptureRequest request{.command = command,
                         .geometry = or_usage_error(parse_geometry(i1, d1, ll)),
                         .skip_instructions = count_in("--skip-instructions", skip_instructions),
                         .start_paused = start_paused,
                         .sites = sites,
                         .follow_children = !no_children,
                         .valgrind_options = valgrind_options};
  if (no_filter) request.geometry.reset();
  if (!max_references.empty()) {
    request.max_references = count_in("--max-references", max_references);
    if (request.max_references == 0) throw UsageError("--max-references must be at least 1");
  }
  for (const std::string& option : valgrind_options) {
    if (!option.starts_with('-')) {
      throw UsageError("--valgrind-option: expected an option, not '{}'", option);
    }
  }
  return request;
}

void add_capture_options(CLI::App& command, CaptureFlags& flags, bool or_trace) {
  const std::string group = "Capture";
  const auto option = [&](const char* name, const char* type, auto& value,
                          const std::string& help) {
    return command.add_option(name, value, help)->type_name(type)->group(group);
  };
  const auto flag = [&](const char* name, bool& value, const char* help) {
    return command.add_flag(name, value, help)->group(group);
  };
  const CacheGeometry usual;
  const auto caches = {
      option("--I1", "SIZE,WAYS,LINE", flags.i1,
             "The instruction cache, or none (default: " + shape_text(usual.i1) + ")"),
      option("--D1", "SIZE,WAYS,LINE", flags.d1,
             "The data cache, or none (default: " + shape_text(usual.d1) + ")"),
      option("--LL", "SIZE,WAYS,LINE", flags.ll,
             "The last-level cache (default: " + shape_text(usual.ll) + ")")};
  CLI::Option* no_filter = flag("--no-filter", flags.no_filter,
                                "Record every fetch, load and store, not only cache misses");
  for (CLI::Option* cache : caches) no_filter->excludes(cache);
  option("--max-references", "N", flags.max_references, "Stop the program after N references");
  CLI::Option* skip = option("--skip-instructions", "N", flags.skip_instructions,
                             "Leave out the first N instructions");
  flag("--start-paused", flags.start_paused,
       "Record nothing until PAGEGRIND_REGION_BEGIN() or SIGUSR1; SIGUSR2 pauses again")
      ->excludes(skip);
  flag("--sites", flags.sites, "Also record call stacks and allocations, for pagegrind why");
  flag("--no-children", flags.no_children, "Record only the first process, up to its first exec");
  option("--valgrind-option", "OPTION", flags.valgrind_options, "Pass an option on to Valgrind")
      ->allow_extra_args(false);

  command
      .add_option(or_trace ? "TRACE" : "PROGRAM", flags.command,
                  or_trace ? "A saved trace of any format. To run a program instead, put it and "
                             "its arguments after --"
                           : "The program and its arguments, after --")
      ->type_name("")
      ->required();
  // As with Valgrind, whatever follows the program's name is the program's.
  command.positionals_at_end(!or_trace);
}

int capture_status(const std::function<int()>& work) {
  try {
    return work();
  } catch (const UsageError&) {
    throw;
  } catch (const std::bad_alloc&) {
    note("out of memory");
  } catch (const std::exception& error) {
    note(error.what());
  }
  return session::kExitCaptureFailed;
}

}  // namespace pagegrind
