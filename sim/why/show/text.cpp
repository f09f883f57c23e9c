#include "sim/why/show/text.h"

#include <algorithm>
#include <cstdlib>
#include <set>

#include "sim/io/console.h"
#include "sim/report/description.h"
#include "sim/report/figures.h"
#include "sim/report/text_grid.h"
#include "sim/why/own_code.h"

namespace pagegrind::why {
namespace {

std::string memory_sentence(const View& view) {
  const Explanation& sized = view.old != nullptr ? *view.old : view.now;
  const Row& row = sized.row;
  std::string text =
      fmt::format("With {} of memory", readable_bytes(row.page_size * row.frames.count));
  if (row.memory.ends_with('%')) {
    text += fmt::format(" ({} of the {}{})", row.memory, view.old != nullptr ? "old " : "",
                        row.is_linux() ? "peak" : "footprint");
  }
  text += fmt::format(", under the policy {} and the model {}.", row.policy, row.model);
  if (!sized.chose_memory) return text;
  return text +
         (sized.total().transfers() > 0
              ? " This size was chosen because the program pages at it; --memory sets another."
              : " It was the smallest size tried; --memory sets another.");
}

std::string cost_sentence(const Explanation& explanation) {
  const Tally total = explanation.total();
  const Row& row = explanation.row;
  return fmt::format(
      "{} and {} first touches{}; {} ({}).{}", counted(total.refaults(), "refault"),
      grouped(total.cold_faults),
      row.is_linux() ? ", with " + counted(total.major_faults, "major fault") : "",
      counted(total.dirty_evictions, "swap write"), readable_bytes(total.written_bytes),
      row.oom_killed == true ? " The OOM killer ends the program, and the counts end there." : "");
}

// Arguments go first, and then the middle.
std::string fitted(std::string name, std::size_t room) {
  name = printable(name);
  constexpr std::size_t kLongestWithArguments = 100;
  if (name.size() > std::min(room, kLongestWithArguments)) name = without_arguments(name);
  if (name.size() <= room) return name;
  const auto letter_at = [&](std::size_t place) {
    while ((name[place] & 0xc0) == 0x80) --place;
    return place;
  };
  return name.substr(0, letter_at(room / 2 - 2)) + "..." +
         name.substr(letter_at(name.size() - room / 2 + 2));
}

std::string share_cell(std::optional<double> share) { return share ? readable_share(*share) : ""; }

std::string change_cell(std::uint64_t now, std::uint64_t old) {
  if (now == old) return "0";
  return now > old ? "+" + grouped(now - old) : "-" + grouped(old - now);
}

class TableText {
 public:
  TableText(const View& view, Grouping by, std::size_t width)
      : view_(view), by_(by), width_(width) {}

  std::string of(const std::vector<Entry>& table) const {
    const std::vector<std::string> titles = headings();
    TextGrid grid(std::string(titles.size(), 'r'));
    grid.add(titles);
    for (const Entry& entry : table) grid.add(cells(entry));

    // The name comes last, as it may be long and go on for several lines.
    const std::string numbers = grid.text();
    const auto lines = split(numbers, '\n');
    const std::size_t indent = lines[0].size() + 2;
    const std::size_t room = std::max<std::size_t>(width_ - std::min(width_, indent + 1), 30);
    std::string text = fmt::format("{:<{}}{}\n", lines[0], indent, name_of(by_));
    for (std::size_t row = 0; row < table.size(); ++row) {
      std::string_view lead = lines[row + 1];
      for (const std::string& line : name_lines(table[row])) {
        text += fmt::format("{:<{}}{}\n", std::exchange(lead, ""), indent, fitted(line, room));
      }
    }
    return text;
  }

 private:
  std::vector<std::string> headings() const {
    if (view_.old != nullptr) {
      return {view_.now.row.is_linux() ? "major faults" : "refaults", "change", "swap writes",
              "change"};
    }
    return {"refaults", "major", "first touch", "swap writes", "idle", "used"};
  }

  std::uint64_t reads(const Tally& tally) const {
    return view_.now.row.is_linux() ? tally.major_faults : tally.refaults();
  }

  std::vector<std::string> cells(const Entry& entry) const {
    const Tally& tally = entry.tally;
    if (view_.old != nullptr) {
      return {grouped(reads(tally)), change_cell(reads(tally), reads(entry.old)),
              grouped(tally.dirty_evictions),
              change_cell(tally.dirty_evictions, entry.old.dirty_evictions)};
    }
    return {grouped(tally.refaults()),
            view_.now.row.is_linux() ? grouped(tally.major_faults) : "",
            grouped(tally.cold_faults),
            grouped(tally.dirty_evictions),
            share_cell(entry.use.idle_share()),
            share_cell(entry.use.used_share())};
  }

  std::vector<std::string> name_lines(const Entry& entry) const {
    constexpr std::size_t kMostCallers = 6;
    const std::string& name = entry.name.text;
    if (by_ == Grouping::kStack) {
      const std::vector<std::string>& frames = entry.name.frames;
      std::vector<std::string> lines{frames.empty() ? name : frames[0]};
      for (std::size_t i = 1; i < frames.size() && i <= kMostCallers; ++i) {
        lines.push_back("  from " + frames[i]);
      }
      if (frames.size() > kMostCallers + 1) lines.emplace_back("  ...");
      return lines;
    }
    const std::string& hot = entry.hot_line;
    if (hot.empty() || hot == name) return {name};
    if (by_ == Grouping::kFunction && hot.starts_with(name + " at ")) {
      return {name + ", mostly" + hot.substr(name.size())};
    }
    const bool is_code = by_ == Grouping::kFunction || by_ == Grouping::kLine;
    return {name, (is_code ? "  mostly from " : "  most costly in ") + hot};
  }

  const View& view_;
  Grouping by_;
  std::size_t width_;
};

// A row matters if it has this part of the paging, or of the change in it.
constexpr std::uint64_t kOneIn = 50;

// The few rows with most of the paging, and then the two with most of the first touches, since
// data that never pages still takes memory. One row stands for the rest.
std::vector<Entry> rows_that_matter(std::vector<Entry> table, const Tally& total) {
  const auto pages = [&](const Entry& entry) {
    return entry.tally.transfers() > 0 && entry.tally.transfers() * kOneIn >= total.transfers();
  };
  const auto paging = std::min<std::ptrdiff_t>(std::ranges::count_if(table, pages), 6);
  const auto rest = std::span(table).subspan(paging);
  std::ranges::stable_sort(rest, std::greater(),
                           [](const Entry& entry) { return entry.tally.cold_faults; });
  const auto large = std::ranges::count_if(
      rest, [&](const Entry& entry) { return entry.tally.cold_faults * 10 >= total.cold_faults; });
  return with_rest_summed(table,
                          paging + std::clamp<std::ptrdiff_t>(large, paging == 0 ? 1 : 0, 2));
}

std::uint64_t size_of_change(std::span<const Entry> table) {
  std::uint64_t sum = 0;
  for (const Entry& entry : table) sum += std::abs(change_of(entry));
  return sum;
}

std::string changes_text(const View& view, Grouping by, std::optional<std::size_t> most_rows,
                         std::size_t width) {
  const std::vector<Entry> table = view.table(by);
  const auto matters = [all = size_of_change(table)](std::span<const Entry> rows) {
    return size_of_change(rows) * kOneIn >= all;
  };
  std::string text;
  for (const bool better : {true, false}) {
    std::vector<Entry> part = table;
    std::erase_if(part, [&](const Entry& entry) {
      return better ? change_of(entry) >= 0 : change_of(entry) <= 0;
    });
    if (part.empty() || (!most_rows && !matters(part))) continue;
    const auto large = std::ranges::count_if(part, [&](const Entry& row) {
      return matters({&row, 1});
    });
    const std::size_t most = most_rows.value_or(std::clamp<std::size_t>(large, 1, 4));
    text += fmt::format("\n{}, by {}:\n{}", better ? "Better" : "Worse", name_of(by),
                        TableText(view, by, width).of(with_rest_summed(part, most)));
  }
  return text.empty() ? fmt::format("\nBy {}, nothing has changed.\n", name_of(by)) : text;
}

std::vector<Grouping> groupings_shown(const View& view) {
  if (view.asked) return {*view.asked};
  std::set<LabelId> processes;
  for (const Charge& charge : view.now.charges) processes.insert(charge.owner.process);
  std::vector<Grouping> shown;
  if (processes.size() > 1) shown.push_back(Grouping::kProcess);
  shown.push_back(view.grouping());
  if (view.has_sites()) shown.push_back(Grouping::kAllocation);
  return shown;
}

}  // namespace

std::vector<std::string> opening_sentences(const View& view) {
  std::vector<std::string> sentences{memory_sentence(view)};
  if (view.old != nullptr) {
    sentences.push_back(fmt::format("Old, {}: {}", view.old->row.trace, cost_sentence(*view.old)));
  }
  sentences.push_back((view.old != nullptr ? "New: " : "") + cost_sentence(view.now));
  if (!view.now.row.complete) sentences.emplace_back("The trace was cut short.");
  if (const auto& run = view.now.workload.summary.program; run && run->failed()) {
    sentences.push_back(fmt::format("The program failed ({}).", program_run_text(*run)));
  }
  if (!view.has_sites() && !view.asked) {
    sentences.emplace_back("To see functions, lines and allocations, record with --sites.");
  }
  return sentences;
}

std::string explanation_text(const View& view, std::optional<std::size_t> most_rows,
                             std::size_t width) {
  if (view.asked && view.old == nullptr && !most_rows) most_rows = 20;
  std::string text = printable(view.now.row.trace) + "\n";
  for (const std::string& sentence : opening_sentences(view))
    text += wrapped("", printable(sentence));
  const std::vector<Grouping> shown = groupings_shown(view);
  for (const Grouping by : shown) {
    if (view.old != nullptr) {
      text += changes_text(view, by, most_rows, width);
      continue;
    }
    const std::vector<Entry> table = view.table(by);
    text += "\n" + TableText(view, by, width)
                       .of(most_rows ? with_rest_summed(table, *most_rows)
                                     : rows_that_matter(table, view.now.total()));
  }
  text += "\nrefaults: faults on pages that had been evicted, which more memory would spare\n";
  if (view.now.row.is_linux())
    text += "major: the refaults and first touches that waited for a device\n";
  if (view.old == nullptr && shown.back() == Grouping::kAllocation) {
    text +=
        "idle: the share of the data that was evicted and never touched again\n"
        "used: how much of a page was used, each time that it came back\n";
  }
  return text;
}

}  // namespace pagegrind::why
