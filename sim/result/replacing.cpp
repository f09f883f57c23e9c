#include "sim/result/replacing.h"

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

// A table of results has numbers in columns, as many a trace has, so these are told first.
bool starts_as_results(std::string_view start) {
  constexpr std::array<std::string_view, 5> kOpenings{"{", "[\n", "[{", "<!DOCTYPE html",
                                                      "# callgrind format"};
  const std::string_view first_line = start.substr(0, start.find('\n'));
  return std::ranges::any_of(kOpenings, [&](auto opening) { return start.starts_with(opening); }) ||
         first_line.find(",faults,") != std::string_view::npos ||
         first_line.find(",major_faults,") != std::string_view::npos;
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
