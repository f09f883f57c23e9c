#include "sim/trace/text/reader.h"

#include <algorithm>

#include "sim/io/console.h"
#include "sim/io/error.h"
#include "sim/trace/pieces.h"
#include "sim/trace/text/columns.h"
#include "sim/trace/text/detect.h"
#include "sim/trace/text/rewrite.h"

namespace pagegrind {
namespace {

// Small enough to stay in the processor's cache until it is simulated.
constexpr std::size_t kTextBlockAccesses = 1U << 13;
constexpr std::size_t kDamageSearchBytes = 1U << 24;

class TextReader final : public TraceReader {
 public:
  TextReader(std::unique_ptr<ByteSource> text, TextLayout layout, bool unpacked,
             const InputOptions& options)
      : lines_(std::move(text), layout.format.is_list),
        layout_(std::move(layout)),
        header_{.format = std::string(layout_.format.name),
                .filtered = layout_.format.filtered,
                .page_numbers = layout_.format.page_numbers},
        unpacked_(unpacked),
        skip_bad_lines_(options.skip_bad_lines) {
    scan_.radix = layout_.format.radix;
  }

  const TraceHeader& header() const override { return header_; }
  std::optional<double> progress() const override { return lines_.source().progress(); }

  bool read(TraceBlock& block) override {
    block.accesses.resize(kTextBlockAccesses);
    scan_.room = block.accesses;
    while (scan_.room.size() >= kMaxLineAccesses) {
      if (scan_.lines.empty()) scan_.lines = lines_.next(scan_.line_number);
      if (scan_.lines.empty()) break;
      scan_.unterminated = lines_.unterminated();
      if (scan_.line_number < layout_.first_line) {
        drop_line();
        continue;
      }
      layout_.format.scan(scan_);
      if (!scan_.lines.empty() && scan_.room.size() >= kMaxLineAccesses) pass_other_line();
    }
    block.accesses.resize(kTextBlockAccesses - scan_.room.size());
    block.events.clear();
    block.instructions = scan_.instructions;
    block.time_ns = 0;
    return !block.accesses.empty();
  }

  TraceSummary summary() const override {
    TraceSummary summary{
        .instructions = scan_.instructions, .skipped_lines = skipped_, .notes = layout_.notes};
    if (skipped_ > 0) {
      summary.notes.push_back(fmt::format("skipped {}, starting with {}",
                                          counted(skipped_, "bad line"), first_skipped_));
    }
    if (scan_.empty_records > 0) {
      summary.notes.push_back(fmt::format("left out {} with no access to make",
                                          counted(scan_.empty_records, "record")));
    }
    if (!layout_.format.closing_line.empty() && !closed_) {
      summary.notes.push_back(fmt::format("there is no closing '{}', so the trace may be cut short",
                                          layout_.format.closing_line));
    }
    return summary;
  }

 private:
  std::string_view drop_line() {
    ++scan_.line_number;
    return take_line(scan_.lines);
  }

  // The scanner has stopped at a line that is no record.
  void pass_other_line() {
    const char* const problem = std::exchange(scan_.problem, nullptr);
    // Files that were joined bring their byte-order marks and headers with them.
    if (remove_byte_order_mark(scan_.lines)) return;
    const std::uint64_t number = scan_.line_number;
    const std::string_view line = drop_line();
    if (is_filler(line)) {
      closed_ = closed_ || mentions(lower_case(line), layout_.format.closing_line);
    } else if (std::ranges::count(layout_.headings, line) > 0 ||
               (layout_.format.is_aside && layout_.format.is_aside(lower_case(line)))) {
      return;
    } else if (!skip_bad_lines_) {
      const std::string message = complaint(number, line, problem);
      // Damage to packed data shows as a bad line before it shows in a checksum.
      if (unpacked_) lines_.discard(kDamageSearchBytes);
      throw Error("{}", message);
    } else {
      skip(number, line);
    }
  }

  // For the line just dropped. A record that ends it goes back to the scanner.
  void skip(std::uint64_t number, std::string_view line) {
    const auto measure = layout_.format.output_before_record;
    if (const std::size_t output = measure != nullptr ? measure(line) : 0; output > 0) {
      scan_.lines = {line.data() + output, scan_.lines.data() + scan_.lines.size()};
      scan_.line_number = number;
      line = line.substr(0, output);
    }
    if (skipped_++ == 0) first_skipped_ = fmt::format("line {}: {}", number, excerpt(line));
  }

  std::string complaint(std::uint64_t number, std::string_view line, const char* problem) const {
    const std::string& name = lines_.source().name();
    if (problem != nullptr) {
      return fmt::format("{}:{}: {}: {}", name, number, problem, excerpt(line));
    }
    return fmt::format("{}:{}: expected {} (format {}), but found {}; {}", name, number,
                       layout_.format.expected, layout_.format.name, excerpt(line),
                       lines_.unterminated()
                           ? "the file may be cut short, and --skip-bad-lines goes on"
                           : "--skip-bad-lines goes on");
  }

  LineBuffer lines_;
  TextLayout layout_;
  TraceHeader header_;
  bool unpacked_;
  bool skip_bad_lines_;
  Scan scan_;
  std::uint64_t skipped_ = 0;
  std::string first_skipped_;
  bool closed_ = false;
};

}  // namespace

std::unique_ptr<TraceReader> read_text(std::unique_ptr<ByteSource> utf8, bool unpacked,
                                       const InputOptions& options) {
  if (!options.columns.empty()) utf8 = rewritten(std::move(utf8), parse_columns(options.columns));
  TextLayout layout = detect_layout(*utf8, options);
  const bool has_page_runs = layout.format.has_page_runs;
  auto trace = std::make_unique<TextReader>(std::move(utf8), std::move(layout), unpacked, options);
  if (!has_page_runs) return trace;
  return in_pieces(std::move(trace), Bytes{1}, kTextBlockAccesses);
}

}  // namespace pagegrind
