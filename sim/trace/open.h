// Opens a trace of any format, compressed or not. The content tells which; the name never does.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "sim/io/byte_source.h"
#include "sim/trace/input_options.h"
#include "sim/trace/trace.h"

namespace pagegrind {

// What InputOptions::format may be.
std::vector<std::string_view> input_format_names();

// Throws a UsageError for options that no trace could satisfy.
void validate(const InputOptions& options);

// The path "-" is standard input. At the trace's end, read() throws if the trace was empty, or was
// cut short without options.allow_incomplete. The summary's notes count the skipped lines.
std::unique_ptr<TraceReader> open_trace(const std::string& path, const InputOptions& options);
std::unique_ptr<TraceReader> open_trace(std::unique_ptr<ByteSource> bytes,
                                        const InputOptions& options);

// Whether the path names a regular file that starts as a trace of any format, or as a table that
// flags could make one of. It reads only the start, and throws nothing.
bool is_trace(const std::string& path);

}  // namespace pagegrind
