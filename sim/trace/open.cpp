#include "sim/trace/open.h"

#include <algorithm>
#include <filesystem>

#include "sim/base/text.h"
#include "sim/io/error.h"
#include "sim/trace/filtered.h"
#include "sim/trace/formats/formats.h"
#include "sim/trace/formats/oracle_general.h"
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

std::unique_ptr<TraceReader> read_content(std::unique_ptr<ByteSource> bytes,
                                          const InputOptions& options) {
  const std::string& format = options.format;
  const bool any = format.empty() && options.columns.empty();
  const bool oracle_wanted = any || format == "libcachesim" || format == "oracle-general";
  int wrappings = 0;
  for (;; ++wrappings) {
    if (looks_like_pgt(*bytes)) {
      if (any || format == "pgt") return open_pgt(std::move(bytes), options.allow_incomplete);
      throw Error("{}: this is a .pgt trace; leave out --format and --columns", bytes->name());
    }
    // Its first record's time may happen to spell a container's mark.
    if (oracle_wanted && looks_like_oracle_general(*bytes, 8)) break;
    Unpacker unpack = find_decompressor(*bytes);
    if (unpack == nullptr) unpack = find_extractor(*bytes);
    if (unpack == nullptr) break;
    if (wrappings == kMaxWrappings) {
      throw Error("{}: it is packed more than {} times over", bytes->name(), kMaxWrappings);
    }
    bytes = unpack(std::move(bytes));
  }
  if (format == "pgt") throw Error("{}: not a .pgt trace", bytes->name());
  if (format == "oracle-general" || (oracle_wanted && looks_like_oracle_general(*bytes, 1))) {
    return read_oracle_general(std::move(bytes));
  }
  return read_text(as_utf8(std::move(bytes)), wrappings > 0, options);
}

}  // namespace

std::vector<std::string_view> input_format_names() {
  std::vector<std::string_view> names{"pgt", "csv", "libcachesim", "oracle-general"};
  for (const TextFormat& format : text_formats()) names.push_back(format.name);
  std::ranges::sort(names);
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
  } catch (const Error&) {
    return false;
  }
}

}  // namespace pagegrind
