#include "sim/trace/text/weigh.h"

#include <algorithm>
#include <map>
#include <tuple>
#include <unordered_set>

#include "sim/trace/formats/formats.h"
#include "sim/trace/text/cells.h"

namespace pagegrind {
namespace {

constexpr int kUsualPageShift = 12;

// Different numbers that all fall in one page are hardly addresses, unless they are those of lines.
bool fall_in_one_page(std::span<const Address> addresses) {
  const auto [least, most] = std::ranges::minmax(addresses);
  const auto is_line = [](Address address) { return address % kRamulatorLine.count == 0; };
  return least < most && most >> kUsualPageShift == 0 && !std::ranges::all_of(addresses, is_line);
}

// What the numbers say against a format, whichever it is.
bool has_odd_addresses(const Candidate& candidate) {
  const auto& [format, fit, verdict] = candidate;
  if (format.page_numbers || fit.prefixed * 2 > fit.records) return false;
  const std::vector<Address> addresses = fit.addresses();
  // Marks on the lines, or leading zeros, take more to outweigh.
  const bool is_backed = verdict == Verdict::kCertain || fit.plainly_hex * 2 > fit.records;
  if (format.radix == 16 &&
      missed_letters(addresses) >= (is_backed ? 3 : 1) * kTellingMissedLetters) {
    return true;
  }
  return verdict != Verdict::kCertain && fit.plainly_hex == 0 && fall_in_one_page(addresses);
}

// A row that comes again, as in a loop or in files that were joined, is no further evidence.
TableLooks looks_of_different(std::vector<std::string_view> rows) {
  std::unordered_set<std::string_view> seen;
  std::erase_if(rows, [&](std::string_view row) { return !seen.insert(row).second; });
  return {rows, Cells::kFields};
}

void judge(Candidate& candidate, bool radix_is_given) {
  auto& [format, fit, verdict] = candidate;
  if (fit.records == 0) return;
  const TableLooks columns = looks_of_different(fit.rows);
  verdict = format.judge != nullptr ? format.judge(columns) : Verdict::kLikely;
  if (fit.doubts * 2 > fit.records || fit.accesses.empty() ||
      (!radix_is_given && (columns.has_binary() || has_odd_addresses(candidate)))) {
    verdict = std::min(verdict, Verdict::kDoubtful);
  }
}

Candidate try_format(TextFormat format, std::span<const SampleLine> lines, unsigned radix) {
  if (radix != 0) format.radix = radix;
  Fit fit = fit_of(format, lines);
  return {std::move(format), std::move(fit)};
}

}  // namespace

std::vector<Candidate> weigh_formats(std::span<const SampleLine> lines, unsigned radix) {
  std::vector<Candidate> candidates;
  std::size_t most = 0;
  for (const TextFormat& format : text_formats()) {
    Candidate candidate = try_format(format, lines, radix);
    // A program's own output may outnumber the records, but a few lines fit something by chance.
    if (candidate.fit.explained() * 4 < lines.size()) continue;
    judge(candidate, radix != 0);
    if (candidate.verdict == Verdict::kRuledOut) continue;
    most = std::max(most, candidate.fit.explained());
    candidates.push_back(std::move(candidate));
  }
  // A damaged line must not hand the file to a format that takes anything, so the verdict goes
  // first.
  std::erase_if(candidates, [&](const Candidate& one) { return one.fit.explained() * 2 < most; });
  std::ranges::stable_sort(candidates, std::greater(), [](const Candidate& one) {
    return std::tuple(one.verdict, one.fit.explained(), ~one.fit.doubts);
  });
  return candidates;
}

TextFormat named_format(std::span<const SampleLine> lines, std::string_view name, unsigned radix) {
  std::vector<Candidate> candidates;
  for (const TextFormat& format : text_formats()) {
    if (name != format.name && name != format.family) continue;
    judge(candidates.emplace_back(try_format(format, lines, radix)), true);
  }
  const auto rank = [&](const Candidate& one) {
    return std::tuple(one.fit.explained(), one.format.name == name, one.verdict);
  };
  return std::ranges::max_element(candidates, {}, rank)->format;
}

ReadingCounts counts_of(const TextFormat& format, const Fit& fit) {
  using Page = std::pair<SpaceId, std::uint64_t>;
  struct Run {
    std::uint64_t number;
    std::uint64_t last;
  };
  const int shift = format.page_numbers ? 0 : kUsualPageShift;
  ReadingCounts counts;
  std::map<Page, Run> runs;  // by their first page
  for (const Access& access : fit.accesses) {
    const std::uint64_t first = access.address() >> shift;
    const std::uint64_t last = access.last_address() >> shift;
    Run& run = runs.try_emplace({access.space(), first}, Run{runs.size(), last}).first->second;
    run.last = std::max(run.last, last);
    counts.references.push_back(run.number << 32 | (last - first) << 1 |
                                (access.is_write() ? 1 : 0));
    if (access.is_write()) counts.writes += last - first + 1;
  }
  std::optional<Page> counted_to;
  for (const auto& [start, run] : runs) {
    const Page end{start.first, run.last};
    if (counted_to >= end) continue;
    counts.pages +=
        Pages{counted_to >= start ? run.last - counted_to->second : run.last - start.second + 1};
    counted_to = end;
  }
  return counts;
}

}  // namespace pagegrind
