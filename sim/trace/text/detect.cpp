#include "sim/trace/text/detect.h"

#include <algorithm>
#include <set>

#include "sim/io/choice_error.h"
#include "sim/trace/formats/formats.h"
#include "sim/trace/text/guesses.h"
#include "sim/trace/text/readings.h"

namespace pagegrind {
namespace {

// A stray zero in text is only a bad line.
bool is_binary(std::string_view start) {
  const auto strange = std::ranges::count_if(start, [](unsigned char byte) {
    return byte > '~' || (byte < ' ' && byte != '\t' && byte != '\r' && byte != '\n');
  });
  return start.find('\0') != std::string_view::npos && strange * 4 > std::ssize(start);
}

bool lies_in_one_page(const Candidate& chosen) {
  constexpr std::size_t kTellingAddresses = 16;
  constexpr Address kSecondPage = 4096;
  const std::vector<Address> all = chosen.fit.addresses();
  const std::set<Address> addresses(all.begin(), all.end());
  return !chosen.format.page_numbers && addresses.size() >= kTellingAddresses &&
         *addresses.rbegin() < kSecondPage;
}

class Detector {
 public:
  Detector(ByteSource& text, const InputOptions& options)
      : name_(text.name()), options_(options), sample_(take_sample(text)), lines_(sample_.lines) {}

  TextLayout layout() const {
    if (lines_.empty()) refuse({});
    const std::string& format = options_.format;
    if (format == "csv" || !options_.columns.empty()) return given_table(options_);
    if (auto headed = headed_table()) return std::move(*headed);

    std::optional<Table> table;
    if (format.empty() || format == "libcachesim") {
      table = find_table(lines_, sample_.comment, options_);
    }
    if (!format.empty()) {
      if (table && !table->may_be_title) return table_layout(std::move(*table), lines_);
      return fixed_layout(named_format(lines_, format, options_.radix), lines_);
    }
    const std::vector<Candidate> ranked = weigh_formats(lines_, options_.radix);
    if (table && (ranked.empty() || !outranks_header(ranked[0], *table))) {
      if (is_in_doubt(*table)) refuse({});
      return table_layout(std::move(*table), lines_);
    }
    // A header that names the format's own columns settles the matter.
    const bool is_settled = table && is_marked(ranked[0].format, *table);
    if (ranked.empty() || (!is_settled && is_in_doubt(ranked))) refuse(ranked);
    TextLayout layout = fixed_layout(ranked[0].format, lines_);
    if (auto note = assumption(ranked[0])) layout.notes.push_back(std::move(*note));
    return layout;
  }

 private:
  TextLayout given_table(const InputOptions& options) const {
    if (auto layout = given_table_layout(lines_, sample_.comment, options)) {
      return std::move(*layout);
    }
    const SampleLine& first = lines_[0];
    if (options.columns.empty()) {
      throw Error("{}:{}: {} names no address or page column; give --columns, as in address=2,op=1",
                  name_, first.number, excerpt(first.bare()));
    }
    throw Error("{}:{}: the header {} lacks a column of --columns {}", name_, first.number,
                excerpt(first.bare()), options.columns);
  }

  std::optional<TextLayout> headed_table() const {
    for (const auto& [name, columns] : kHeadedTables) {
      if (!options_.format.empty() && options_.format != name) continue;
      const InputOptions options{.columns = std::string(columns), .radix = options_.radix};
      auto layout = options_.format.empty() ? given_table_layout(lines_, sample_.comment, options)
                                            : given_table(options);
      if (!layout) continue;
      layout->format.name = name;
      return layout;
    }
    return {};
  }

  bool is_marked(const TextFormat& format, const Table& table) const {
    std::string text = table.header->text;
    for (const SampleLine& line : lines_) text += line.text;
    return format.is_marked_in != nullptr && format.is_marked_in(lower_case(text));
  }

  // A header says more than a guess from the fields, unless it is none or names that very format.
  bool outranks_header(const Candidate& best, const Table& table) const {
    if (best.fit.explained() * 2 < lines_.size() || best.fit.explained() < table.records) {
      return false;
    }
    if (table.may_be_title || best.fit.records > 2 * table.records) return true;
    if (best.verdict == Verdict::kDoubtful && !table.is_doubtful) return false;
    return fit_of(best.format, {table.header, 1}).records > 0 || is_marked(best.format, table);
  }

  std::vector<OfferedReading> guesses() const {
    if (const auto parted = parted_at_colons(lines_)) {
      auto readings = table_readings(*parted, sample_.is_whole, options_.radix, ",split=:");
      if (!readings.empty()) return readings;
    }
    return table_readings(lines_, sample_.is_whole, options_.radix);
  }

  bool is_in_doubt(const Table& table) const {
    const bool fits_few = table.records * 4 < lines_.size() && !options_.skip_bad_lines;
    return (table.is_doubtful || fits_few) && !guesses().empty();
  }

  bool is_in_doubt(std::span<const Candidate> ranked) const {
    const Candidate& best = ranked[0];
    // Its reader will say that the trace is empty, or which limit a record is past.
    if (best.fit.accesses.empty()) return best.fit.records > 2 && !guesses().empty();
    const ReadingCounts counts = counts_of(best.format, best.fit);
    const auto is_rival = [&](const Candidate& other) {
      return other.verdict == best.verdict && other.fit.explained() >= best.fit.explained() &&
             !other.fit.accesses.empty() && counts_of(other.format, other.fit) != counts;
    };
    if (std::ranges::any_of(ranked.subspan(1), is_rival)) return true;
    if (best.verdict != Verdict::kDoubtful) return fits_by_chance(best);

    std::vector<OfferedReading> others = guesses();
    std::erase_if(others, [](const OfferedReading& other) { return !other.is_plausible; });
    const auto differs = [&](const OfferedReading& other) { return other.counts != counts; };
    return others.empty() || std::ranges::any_of(others, differs);
  }

  // It leaves much unread, although the lines are all rows of one table.
  bool fits_by_chance(const Candidate& best) const {
    const std::size_t unread = lines_.size() - best.fit.first_record - best.fit.explained();
    if (unread == 0 || best.verdict == Verdict::kCertain) return false;
    const bool are_many = unread >= 2 && unread * 20 >= lines_.size();
    return std::ranges::any_of(guesses(), [&](const OfferedReading& other) {
      return other.is_plausible && !other.has_bad_lines &&
             (are_many || other.counts.references.size() > 2 * best.fit.accesses.size());
    });
  }

  std::optional<std::string> assumption(const Candidate& chosen) const {
    const auto& [format, fit, verdict] = chosen;
    if (!format.convention.empty()) return std::string(format.convention);
    if (format.radix_varies && options_.radix == 0 && fit.plainly_hex == 0) {
      return "addresses are read as hex; if they are decimal, give --radix 10";
    }
    if (lies_in_one_page(chosen)) {
      return "the first addresses all lie in page 0; if they are page numbers, give --columns "
             "with page=";
    }
    if (verdict != Verdict::kDoubtful) return {};
    return fmt::format("read as {} ({}); if it is not, give --format or --columns", format.name,
                       format.expected);
  }

  std::vector<std::string> choices(std::span<const Candidate> ranked) const {
    constexpr std::size_t kEnoughChoices = 6;
    std::vector<OfferedReading> readings;
    if (!lines_.empty()) readings = guesses();
    const auto& commented = sample_.commented;
    if (readings.empty() && commented.size() > std::max<std::size_t>(2, 4 * lines_.size())) {
      readings = table_readings(commented, sample_.is_whole, options_.radix, ",prefix=#");
    }
    std::vector<std::string> texts;
    for (const OfferedReading& reading : readings) {
      if (reading.is_plausible || texts.size() < kEnoughChoices) texts.push_back(reading.text());
    }
    // The likely formats go before the guesses, and the doubtful ones after them.
    auto next_likely = std::ptrdiff_t{0};
    for (const Candidate& candidate : ranked) {
      auto reading = reading_of(candidate, lines_);
      if (!reading) continue;
      if (options_.radix != 0) reading->flags += fmt::format(" --radix {}", options_.radix);
      if (std::ranges::count(texts, reading->text()) > 0) continue;
      const bool is_likely = candidate.verdict != Verdict::kDoubtful;
      texts.insert(is_likely ? texts.begin() + next_likely++ : texts.end(), reading->text());
    }
    return texts;
  }

  [[noreturn]] void refuse(std::span<const Candidate> ranked) const {
    const std::vector<std::string> texts = choices(ranked);
    if (lines_.empty() && texts.empty()) throw no_records(name_, sample_);
    const SampleLine& first = lines_.empty() ? sample_.commented[0] : lines_[0];
    const std::string cause = fmt::format("{}:{}: cannot tell the trace's format from {}", name_,
                                          first.number, excerpt(first.bare()));
    if (texts.empty()) {
      throw Error("{}; name it with --format, or a table's columns with --columns", cause);
    }
    throw ChoiceError(fmt::format("{}. Add the flags of the reading that is right{}:", cause,
                                  sample_.is_whole ? "" : " (the counts are of the first lines)"),
                      texts);
  }

  const std::string& name_;
  const InputOptions& options_;
  TextSample sample_;
  std::span<const SampleLine> lines_;
};

}  // namespace

TextLayout detect_layout(ByteSource& text, const InputOptions& options) {
  if (options.format.empty() && is_binary(text.peek(512))) {
    throw Error(
        "{}: this is binary data, but no trace of a known format, nor one packed by gzip, xz, "
        "bzip2, zstd, zip or tar",
        text.name());
  }
  return Detector(text, options).layout();
}

}  // namespace pagegrind
