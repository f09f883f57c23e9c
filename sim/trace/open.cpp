#include "sim/trace/open.h"

#include <algorithm>
#include <filesystem>

#include "sim/base/text.h"
#include "sim/io/choice_error.h"
#include "sim/trace/binary/binary_formats.h"
#include "sim/trace/filtered.h"
#include "sim/trace/formats/formats.h"
#include "sim/trace/pgt/reader.h"
#include "sim/trace/relay.h"
#include "sim/trace/text/columns.h"
#include "sim/trace/text/reader.h"
#include "sim/trace/unpack/unpack.h"

namespace pagegrind {
namespace {

constexpr int kMaxWrappings = 4;

class NonEmptyReader final : public RelayReader {
 public:
  NonEmptyReader(std::unique_ptr<TraceReader> trace, std::string name)
      : RelayReader(std::move(trace)), name_(std::move(name)) {}

  bool read(TraceBlock& block) override {
    const bool more = RelayReader::read(block);
    if (!more && empty_ && !summary().complete) {
      throw Error("{}: the trace is cut short before its first whole block", name_);
    }
    if (!more && empty_) throw Error("{}: the trace is empty", name_);
    empty_ = empty_ && block.accesses.empty();
    return more;
  }

  bool can_reopen() const override { return inner().can_reopen(); }
  std::unique_ptr<TraceReader> reopen() const override { return inner().reopen(); }

 private:
  std::string name_;
  bool empty_ = true;
};

// Those that the options admit, and that the bytes start as with at least so many records.
std::vector<BinaryFormat> binary_matches(ByteSource& bytes, const InputOptions& options,
                                         std::size_t least) {
  std::vector<BinaryFormat> matches;
  if (!options.columns.empty()) return matches;
  const std::string& wanted = options.format;
  for (const BinaryFormat& format : binary_formats()) {
    const bool admitted = wanted.empty() || wanted == format.name || wanted == format.family;
    if (!admitted || !format.starts(bytes, least)) continue;
    if (format.has_mark) return {format};
    matches.push_back(format);
  }
  return matches;
}

std::optional<BinaryFormat> binary_format_of(ByteSource& bytes, const InputOptions& options) {
  for (const BinaryFormat& format : binary_formats()) {
    if (options.format == format.name) return format;
  }
  const auto matches = binary_matches(bytes, options, 1);
  if (matches.empty()) return {};
  if (matches.size() == 1) return matches[0];
  std::vector<std::string> choices;
  choices.reserve(matches.size());
  for (const BinaryFormat& format : matches) {
    choices.push_back(fmt::format("{}: --format {}", format.description, format.name));
  }
  throw ChoiceError(
      bytes.name() + ": cannot tell the trace's format. Add the flag of the one that is right:",
      choices);
}

std::unique_ptr<TraceReader> read_content(std::unique_ptr<ByteSource> bytes,
                                          const InputOptions& options) {
  const std::string& format = options.format;
  const bool any = format.empty() && options.columns.empty();
  int wrappings = 0;
  for (;; ++wrappings) {
    if (looks_like_pgt(*bytes)) {
      if (any || format == "pgt") return open_pgt(std::move(bytes), options.allow_incomplete);
      throw Error("{}: this is a .pgt trace; leave out --format and --columns", bytes->name());
    }
    // A first record may happen to spell a container's mark.
    if (!binary_matches(*bytes, options, 8).empty()) break;
    Unpacker unpack = find_decompressor(*bytes);
    if (unpack == nullptr) unpack = find_extractor(*bytes);
    if (unpack == nullptr) break;
    if (wrappings == kMaxWrappings) {
      throw Error("{}: it is packed more than {} times over", bytes->name(), kMaxWrappings);
    }
    bytes = unpack(std::move(bytes));
  }
  if (format == "pgt") throw Error("{}: not a .pgt trace", bytes->name());
  if (const auto binary = binary_format_of(*bytes, options)) return binary->open(std::move(bytes));
  return read_text(as_utf8(std::move(bytes)), wrappings > 0, options);
}

}  // namespace

std::vector<std::string_view> input_format_names() {
  std::vector<std::string_view> names{"pgt", "csv"};
  for (const BinaryFormat& format : binary_formats()) names.push_back(format.name);
  for (const HeadedTable& table : kHeadedTables) names.push_back(table.name);
  for (const TextFormat& format : text_formats()) {
    names.push_back(format.name);
    if (!format.family.empty()) names.push_back(format.family);
  }
  std::ranges::sort(names);
  names.erase(std::unique(names.begin(), names.end()), names.end());
  return names;
}

void validate(const InputOptions& options) {
  const auto names = input_format_names();
  if (!options.format.empty() && std::ranges::count(names, options.format) == 0) {
    throw UsageError("unknown format '{}'{}; the formats are {}", options.format,
                     did_you_mean(options.format, names), join(names));
  }
  if (options.columns.empty()) return;
  if (!options.format.empty() && options.format != "csv" && options.format != "libcachesim") {
    throw UsageError("--columns describes a table, so it cannot go with --format {}",
                     options.format);
  }
  parse_columns(options.columns);
}

std::unique_ptr<TraceReader> open_trace(const std::string& path, const InputOptions& options) {
  return open_trace(open_file(path), options);
}

std::unique_ptr<TraceReader> open_trace(std::unique_ptr<ByteSource> bytes,
                                        const InputOptions& options) {
  validate(options);
  const std::string name = bytes->name();
  auto trace = std::make_unique<NonEmptyReader>(read_content(std::move(bytes), options), name);
  if (!options.filter) return trace;
  return through_caches(std::move(trace), *options.filter, name);
}

bool is_trace(const std::string& path) {
  std::error_code ignored;
  if (path == "-" || !std::filesystem::is_regular_file(path, ignored)) return false;
  try {
    read_content(open_file(path), {.allow_incomplete = true});
    return true;
  } catch (const ChoiceError&) {
    return true;
  } catch (const Error&) {
    return false;
  }
}

}  // namespace pagegrind
