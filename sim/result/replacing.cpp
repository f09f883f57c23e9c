#include "sim/result/replacing.h"
#include "sim/base/text.h"

#include <algorithm>
#include <array>
#include <filesystem>

#include "sim/io/compressor.h"
#include "sim/io/error.h"
#include "sim/trace/open.h"
#include "sim/trace/pgt/reader.h"
#include "sim/trace/unpack/unpack.h"

namespace pagegrind {
namespace {

// As in "main;load 12". Without call stacks, the frames of a line name a process.
bool starts_as_folded_stacks(std::string_view start) {
  const auto is_name = [](std::string_view frame) {
    return frame.find_first_of(" #0123456789") > 0 && !frame.empty();
  };
  bool has_stack = false;
  for (const std::string_view line : split(start.substr(0, start.rfind('\n')), '\n')) {
    const std::size_t space = line.find_last_not_of("0123456789");
    if (space == line.npos || line[space] != ' ' || space + 1 == line.size()) return false;
    const auto frames = split(line.substr(0, space), ';');
    has_stack = has_stack || (frames.size() > 1 && std::ranges::all_of(frames, is_name)) ||
                line.find(" (pid ") != line.npos || line.starts_with("address space ") ||
                line.starts_with("(not attributed) ");
  }
  return has_stack;
}

// A table of results has numbers in columns, as many a trace has, so these are told first.
bool starts_as_results(std::string_view start) {
  constexpr std::string_view kPprofOpening = "\x0a\x04\x08\x01\x10\x02";
  constexpr std::array<std::string_view, 6> kOpenings{
      "{", "[\n", "[{", "<!DOCTYPE html", "# callgrind format", kPprofOpening};
  const std::string_view first_line = start.substr(0, start.find('\n'));
  return std::ranges::any_of(kOpenings, [&](auto opening) { return start.starts_with(opening); }) ||
         first_line.find(",faults,") != std::string_view::npos ||
         first_line.find(",major_faults,") != std::string_view::npos ||
         starts_as_folded_stacks(start);
}

bool holds_trace(const std::string& path, const InputOptions& input) {
  bool is_unpacking = false;
  try {
    auto bytes = open_file(path);
    if (looks_like_pgt(*bytes)) return true;
    const Unpacker unpack = find_decompressor(*bytes);
    is_unpacking = unpack != nullptr;
    if (is_unpacking) bytes = unpack(std::move(bytes));
    if (bytes->peek(1).empty() || starts_as_results(bytes->peek(1024))) return false;
    is_unpacking = false;
    if (looks_like_pgt(*bytes) || find_extractor(*bytes) != nullptr || is_trace(path)) return true;
    TraceBlock block;
    return open_trace(path, input)->read(block);
  } catch (const Error&) {
    // A .pgt may be damaged in its very first bytes.
    return is_unpacking || without_compression_ending(path).ends_with(".pgt");
  }
}

}  // namespace

void require_no_trace_at(const std::string& path, const InputOptions& input) {
  std::error_code ignored;
  if (path == "-" || !std::filesystem::is_regular_file(path, ignored)) return;
  if (holds_trace(path, input)) {
    throw UsageError("{}: this is a trace, and results never replace one; name another output",
                     path);
  }
}

}  // namespace pagegrind
