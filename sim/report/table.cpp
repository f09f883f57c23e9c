#include "sim/report/table.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "sim/io/console.h"
#include "sim/report/description.h"
#include "sim/report/figures.h"
#include "sim/report/text_grid.h"
#include "sim/result/conditions.h"

namespace pagegrind {
namespace {

using RowGroup = std::vector<const Row*>;

// In the order of their first rows.
std::vector<RowGroup> groups_of(const RowGroup& rows, bool (*alike)(const Row&, const Row&)) {
  std::vector<RowGroup> groups;
  for (const Row* row : rows) {
    const auto found = std::ranges::find_if(
        groups, [&](const RowGroup& group) { return alike(*group.front(), *row); });
    (found == groups.end() ? groups.emplace_back() : *found).push_back(row);
  }
  return groups;
}

bool same_size(const Row& a, const Row& b) { return a.frames == b.frames && a.memory == b.memory; }

// The row that a table's others are relative to: the named policy's, or else the first.
class Baseline {
 public:
  Baseline(const RowGroup& rows, std::string_view policy) {
    const auto named = std::ranges::find(rows, policy, &Row::policy);
    if (rows.size() > 1) row_ = named == rows.end() ? rows.front() : *named;
  }

  std::string heading() const {
    constexpr std::size_t kLongestName = 10;
    if (row_ == nullptr) return "";
    return row_->policy.size() <= kLongestName ? "/" + row_->policy : "/first";
  }

  template <class Field>
  std::string ratio(const Row& row, Field Row::*field) const {
    if (row_ == nullptr || row_->oom_killed == true || row.oom_killed == true) return "";
    const std::optional value{row.*field};
    const std::optional base{row_->*field};
    if (!value || !base) return "";
    return readable_ratio(static_cast<double>(*value), static_cast<double>(*base));
  }

 private:
  const Row* row_ = nullptr;
};

double late_share(const Row& row) {
  if (row.faults == 0) return 0;
  return static_cast<double>(row.writeback_faults.value_or(0)) / static_cast<double>(row.faults);
}

bool has_many_late(const RowGroup& rows) {
  return std::ranges::any_of(rows, [](const Row* row) { return late_share(*row) >= 0.05; });
}

std::string cell_of(const Row::Count& count) { return count ? grouped(*count) : ""; }

bool same_own_conditions(const Row& a, const Row& b) {
  return conditions_of(a).own == conditions_of(b).own;
}

// Names a run's rows by their policies, and by their own settings if any is not the default.
class RowNames {
 public:
  explicit RowNames(const RowGroup& rows)
      : shows_own_(std::ranges::any_of(rows, [](const Row* row) {
          const std::string own = conditions_of(*row).own;
          return !own.empty() && own != default_conditions().own;
        })) {}

  std::string of(const Row& row) const {
    const std::string own = shows_own_ ? conditions_of(row).own : "";
    return own.empty() ? row.policy : fmt::format("{} ({})", row.policy, own);
  }

 private:
  bool shows_own_;
};

// After a warm-up or a kill the faults are of a part of the run, and the instructions of all of it.
std::string per_instructions(double instructions, std::uint64_t faults, const Row& row) {
  if (!row.instructions || row.warmup > 0 || row.oom_killed == true) return "";
  const double rate =
      instructions * static_cast<double>(faults) / static_cast<double>(*row.instructions);
  return readable_number(rate, three_figure_decimals(rate));
}

std::string linux_table(const RowGroup& rows, const RowNames& names, std::size_t width) {
  const Baseline base(rows, rows.front()->policy);
  const bool writes_files =
      std::ranges::any_of(rows, [](const Row* row) { return row->file_writes > 0U; });
  const bool has_room = std::ranges::any_of(rows, [](const Row* row) {
    return row->peak_pages.value_or(Pages{}).count * 20 < row->frames.count * 19;
  });
  TextGrid grid("lrarrrrrrrra");
  grid.add({"policy", "major faults", base.heading(), "per 1M instr", "minor", "swap ins",
            "swap outs", "file reads", "file writes", "peak", "time", base.heading()});
  for (const Row* row : rows) {
    const Bytes peak = row->page_size * row->peak_pages.value_or(Pages{}).count;
    const bool killed = row->oom_killed == true;
    grid.add({names.of(*row) + (killed ? " (killed)" : ""), cell_of(row->major_faults),
              base.ratio(*row, &Row::major_faults),
              per_instructions(1e6, row->major_faults.value_or(0), *row),
              cell_of(row->minor_faults), cell_of(row->swap_ins), cell_of(row->swap_outs),
              cell_of(row->file_reads), writes_files ? cell_of(row->file_writes) : "",
              has_room ? readable_bytes(peak) : "",
              row->time_ns && !killed ? readable_time(*row->time_ns) : "",
              base.ratio(*row, &Row::time_ns)});
  }
  return grid.text(width);
}

std::string swap_table(const RowGroup& rows, const RowNames& names, std::size_t width) {
  const Baseline base(rows, "clock");
  const bool show_late = has_many_late(rows);
  TextGrid grid("lrarrrrrara");
  grid.add({"policy", "faults", base.heading(), "first touch", "per 1k instr", "late",
            "swap writes", "written", base.heading(), "time", base.heading()});
  for (const Row* row : rows) {
    grid.add({names.of(*row), grouped(row->faults), base.ratio(*row, &Row::faults),
              cell_of(row->cold_faults), per_instructions(1e3, row->faults, *row),
              show_late && row->writeback_faults ? readable_share(late_share(*row)) : "",
              grouped(row->dirty_evictions),
              row->written_bytes ? readable_bytes(*row->written_bytes) : "",
              base.ratio(*row, &Row::written_bytes),
              row->time_ns ? readable_time(*row->time_ns) : "", base.ratio(*row, &Row::time_ns)});
  }
  return grid.text(width);
}

std::string hybrid_table(const RowGroup& rows, const RowNames& names, std::size_t width) {
  const Baseline base(rows, "hybrid-lru");
  TextGrid grid("lrarrrrr");
  grid.add({"hybrid", "PCM writes", base.heading(), "in place", "fills", "to PCM", "to DRAM",
            "DRAM frames"});
  for (const Row* row : rows) {
    grid.add({names.of(*row), cell_of(row->pcm_writes), base.ratio(*row, &Row::pcm_writes),
              cell_of(row->pcm_writes_in_place), cell_of(row->pcm_fills),
              cell_of(row->migrations_to_pcm), cell_of(row->migrations_to_dram),
              grouped(row->dram_frames->count)});
  }
  return "\n" + grid.text(width);
}

std::string tables_of_size(const RowGroup& rows, const RowNames& names, std::size_t width) {
  if (rows.front()->is_linux()) return linux_table(rows, names, width);
  std::string text = swap_table(rows, names, width);
  for (const RowGroup& alike : groups_of(rows, same_own_conditions)) {
    if (alike.front()->is_hybrid()) text += hybrid_table(alike, names, width);
  }
  return text;
}

std::string size_heading(const Row& row) {
  const bool is_share = row.memory.ends_with('%');
  const std::string bytes = readable_bytes(row.page_size * row.frames.count);
  if (row.is_linux()) {
    return fmt::format("Memory limit: {}{}\n", bytes,
                       is_share ? " (" + printable(row.memory) + " of the peak)" : "");
  }
  return fmt::format("Memory: {}{} ({})\n",
                     is_share ? printable(row.memory) + " of the footprint, " : "",
                     counted(row.frames.count, "frame"), bytes);
}

// Shows each setting that is not the default, or in which another run of the trace differs.
class ConditionLines {
 public:
  explicit ConditionLines(const std::vector<RowGroup>& runs) {
    for (const RowGroup& run : runs) {
      const Row& row = *run.front();
      Kin& kin = by_trace_[row.trace];
      kin.hashes.insert(row.trace_hash);
      const auto phrases = conditions_of(row).common;
      for (std::size_t i = 0; i < phrases.size(); ++i) {
        if (phrases[i] != default_conditions().common[i]) kin.unusual.insert(i);
      }
    }
  }

  std::string of(const Row& row) const {
    const Kin& kin = by_trace_.at(row.trace);
    const auto phrases = conditions_of(row).common;
    const std::string said =
        row.is_linux() ? "model " + row.model : "sub-pages of " + readable_bytes(row.subpage_size);
    std::string line =
        row.is_linux() ? fmt::format("Model: {}, with swap and files on {}", row.model, row.device)
                       : fmt::format("Swap device: {}, with {}", row.device, said);
    for (const std::size_t i : kin.unusual) {
      if (phrases[i] != row.device && phrases[i] != said) line += "; " + phrases[i];
    }
    if (kin.hashes.size() > 1) line += "; trace hash " + row.trace_hash;
    return wrapped("", line);
  }

 private:
  struct Kin {
    std::set<std::string> hashes;
    std::set<std::size_t> unusual;
  };

  std::map<std::string, Kin> by_trace_;
};

}  // namespace

std::string results_table(const Results& results, std::size_t width) {
  RowGroup all;
  for (const Row& row : results.rows) all.push_back(&row);

  const std::vector<RowGroup> runs = groups_of(all, same_conditions);
  const ConditionLines conditions(runs);
  std::string text;
  for (const RowGroup& run : runs) {
    text += (text.empty() ? "" : "\n") + printable(run.front()->trace) + "\n";
    if (const Workload* workload = results.workload_of(*run.front())) text += brief(*workload);
    text += conditions.of(*run.front());
    const RowNames names(run);
    for (const RowGroup& size : groups_of(run, same_size)) {
      text += "\n" + size_heading(*size.front()) + tables_of_size(size, names, width);
    }
  }
  std::string notes;
  if (std::ranges::any_of(all,
                          [](const Row* row) { return row->cold_faults && !row->is_linux(); })) {
    notes += "first touch: those of the faults that no amount of memory would spare\n";
  }
  if (std::ranges::any_of(all, &Row::is_linux)) {
    notes +=
        "major faults wait for a device, and minor ones do not\n"
        "swap ins, swap outs, file reads and writes: in pages, read-ahead included\n";
  }
  if (std::ranges::any_of(all, [](const Row* row) { return row->oom_killed == true; })) {
    notes += "killed: the limit could not be kept, and the counts end at the OOM kill\n";
  }
  if (has_many_late(all)) {
    notes += "late: faults by a cache write-back to an evicted page; see --late-writebacks\n";
  }
  return notes.empty() ? text : text + "\n" + notes;
}

}  // namespace pagegrind
