#include "sim/trace/text/sample.h"

#include <algorithm>
#include <array>
#include <iterator>
#include <utility>

namespace pagegrind {
namespace {

constexpr std::size_t kSampleLines = 1000;
constexpr std::size_t kMaxSampleBytes = 1U << 22;
constexpr std::size_t kMaxSampleAccesses = 4096;

void keep_comment(TextSample& sample, std::uint64_t number, std::string_view line) {
  const char* const mark = character::skip(line.data(), character::kBlank);
  if (*mark != '#') return;
  const std::string_view text(mark + 1, line.data() + line.size());
  if (sample.lines.empty() && line.starts_with('#')) {
    sample.comment = {number, std::string(text) + '\n'};
  }
  if (sample.commented.size() < kSampleLines && !is_filler(text)) {
    const std::string cells(character::skip(text.data(), character::kGap), line.end());
    sample.commented.push_back({number, cells + '\n'});
  }
}

TextSample sample_of(std::string_view start, bool is_whole, const std::string& name) {
  LineBuffer buffer(open_bytes(name, std::string(start)), true);
  TextSample sample;
  std::string_view lines;
  for (std::uint64_t number = 1; sample.lines.size() < kSampleLines; ++number) {
    if (lines.empty()) lines = buffer.next(number);
    if (lines.empty() || (buffer.unterminated() && !is_whole)) break;
    while (remove_byte_order_mark(lines)) continue;
    const std::string_view line = take_line(lines);
    if (!is_filler(line)) {
      sample.lines.push_back({number, std::string(line) + '\n'});
    } else {
      keep_comment(sample, number, line);
    }
  }
  sample.is_whole = is_whole && sample.lines.size() < kSampleLines;
  return sample;
}

// Whether the line is a record. One past a limit is, and the format's reader then says what is
// wrong.
bool scan_whole_line(const TextFormat& format, Scan& scan, std::vector<Access>& accesses) {
  std::array<Access, 16 * kMaxLineAccesses> room{};
  const std::size_t before = accesses.size();
  do {
    scan.room = room;
    format.scan(scan);
    if (accesses.size() < kMaxSampleAccesses) {
      accesses.insert(accesses.end(), room.data(), scan.room.data());
    }
  } while (!scan.lines.empty() && scan.room.size() < kMaxLineAccesses);
  if (!scan.lines.empty()) accesses.resize(before);
  return std::exchange(scan.problem, nullptr) != nullptr || scan.lines.empty();
}

}  // namespace

TextSample take_sample(ByteSource& text) {
  for (std::size_t size = 2 * kMaxLineBytes;; size *= 2) {
    const std::string_view start = text.peek(size);
    const bool is_whole = start.size() < size;
    TextSample sample = sample_of(start, is_whole, text.name());
    if (!is_whole && sample.lines.size() < kSampleLines && size < kMaxSampleBytes) continue;
    if (sample.lines.empty() && sample.commented.empty()) throw no_records(text.name(), sample);
    return sample;
  }
}

Error no_records(const std::string& name, const TextSample& sample) {
  if (sample.is_whole) return Error("{}: the trace is empty", name);
  return Error("{}: there is no record in the first {} MiB", name, kMaxSampleBytes >> 20);
}

std::vector<Address> Fit::addresses() const {
  std::vector<Address> all;
  std::ranges::transform(accesses, std::back_inserter(all), &Access::address);
  return all;
}

Fit fit_of(const TextFormat& format, std::span<const SampleLine> lines) {
  Fit fit{.first_record = lines.size()};
  Evidence evidence;
  Scan scan{.radix = format.radix, .evidence = &evidence};
  for (std::size_t i = 0; i < lines.size(); ++i) {
    evidence = {};
    scan.lines = lines[i].text;
    const bool is_record = scan_whole_line(format, scan, fit.accesses);
    if (!is_record && !(format.is_aside && format.is_aside(lower_case(lines[i].bare())))) continue;
    fit.first_record = std::min(fit.first_record, i);
    ++(is_record ? fit.records : fit.asides);
    if (!is_record) continue;
    fit.rows.emplace_back(lines[i].text);
    const bool decimal_by_custom =
        (format.radix == 10 || format.page_numbers) && !(format.takes_0x && evidence.prefixed);
    fit.doubts += evidence.doubted || (evidence.plainly_hex && decimal_by_custom) ? 1 : 0;
    fit.plainly_hex += evidence.plainly_hex ? 1 : 0;
    fit.prefixed += evidence.prefixed ? 1 : 0;
    fit.coded_operations += evidence.coded_operation ? 1 : 0;
  }
  return fit;
}

}  // namespace pagegrind
