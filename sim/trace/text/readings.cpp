#include "sim/trace/text/readings.h"

#include "sim/io/console.h"
#include "sim/trace/text/guesses.h"
#include "sim/trace/text/layout.h"

namespace pagegrind {
namespace {

constexpr std::size_t kMostTableReadings = 16;

std::optional<OfferedReading> try_layout(const TextLayout& layout,
                                         std::span<const SampleLine> lines, std::string meaning,
                                         std::string flags) {
  const std::vector<SampleLine> body = body_of(layout, lines);
  const Fit fit = fit_of(layout.format, body);
  if (fit.accesses.empty() || fit.explained() * 4 < body.size() * 3) return {};
  return OfferedReading{.meaning = std::move(meaning),
                        .flags = std::move(flags),
                        .counts = counts_of(layout.format, fit),
                        .has_bad_lines = fit.explained() < body.size()};
}

std::optional<OfferedReading> try_guess(const Guess& guess, const std::string& settings,
                                        std::span<const SampleLine> lines) {
  const InputOptions options{.columns = guess.columns + settings, .radix = guess.radix};
  const auto layout = given_table_layout(lines, {}, options);
  if (!layout) return {};
  std::string flags = "--columns " + options.columns;
  if (guess.radix != 0) flags += fmt::format(" --radix {}", guess.radix);
  auto reading = try_layout(*layout, lines, guess.meaning, flags);
  if (reading) reading->is_plausible = guess.is_plausible();
  return reading;
}

}  // namespace

std::string OfferedReading::text() const {
  return fmt::format("{} ({}, {}): {}{}", meaning, counted(counts.pages.count, "page"),
                     counted(counts.writes, "write"), flags,
                     has_bad_lines ? " --skip-bad-lines" : "");
}

std::optional<OfferedReading> reading_of(const Candidate& candidate,
                                         std::span<const SampleLine> lines) {
  const TextFormat& format = candidate.format;
  return try_layout(fixed_layout(format, lines), lines, format.expected,
                    fmt::format("--format {}", format.name));
}

std::vector<OfferedReading> table_readings(std::span<const SampleLine> lines, bool is_whole_file,
                                           unsigned radix, const std::string& settings) {
  const Guesses guesses = guess_readings(lines, is_whole_file);
  std::vector<OfferedReading> readings;
  for (const Guess& guess : guesses.list) {
    if (radix != 0 && radix != (guess.radix == 0 ? 10 : guess.radix)) continue;
    auto reading = try_guess(guess, settings, lines);
    // A list would take in the counts above it without complaint.
    if (guesses.header_lines > 0 &&
        (!reading || reading->has_bad_lines || guess.columns.ends_with("=every"))) {
      reading =
          try_guess(guess, fmt::format("{},header={}", settings, guesses.header_lines), lines);
    }
    if (reading) readings.push_back(std::move(*reading));
    if (readings.size() == kMostTableReadings) break;
  }
  return readings;
}

}  // namespace pagegrind
