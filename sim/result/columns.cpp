#include "sim/result/columns.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <type_traits>
#include <vector>

#include "sim/base/text.h"
#include "sim/engine/cost.h"
#include "sim/io/console.h"
#include "sim/result/job.h"

namespace pagegrind {
namespace {

using Of = const FinishedJob&;

// Which rows have a cell.
using Applies = bool (*)(Of);
bool always(Of /*of*/) { return true; }
bool simulated(Of of) { return of.job.policy.info->kind != PolicyKind::kBound; }
bool hybrid(Of of) { return of.job.policy.info->kind == PolicyKind::kHybrid; }
bool on_linux(Of of) { return of.settings.model.is_linux; }
// Linux's machine is fed touches, and no write-backs.
bool after_caches(Of of) { return simulated(of) && !on_linux(of) && of.workload.header.filtered; }

// `value` is a function of the finished job, or a member of its Counters.
template <class Cell, class Value>
Column column(const char* name, Cell Row::*member, Value value, Applies applies = always) {
  return {name, member, [=](Row& row, Of of) {
            if (!applies(of)) return;
            if constexpr (std::is_member_pointer_v<Value>) {
              row.*member = std::invoke(value, of.counters);
            } else {
              row.*member = value(of);
            }
          }};
}

// `value` is a function or a member of the Settings, and `phrase` says a cell in words.
template <class Cell, class Value, class Phrase>
Column setting(const char* name, Cell Row::*member, Value value, Phrase phrase,
               Applies applies = always) {
  Column made = column(
      name, member, [=](Of of) { return std::invoke(value, of.settings); }, applies);
  const auto declared = std::ranges::find(all_settings(), name, &Setting::column);
  PAGEGRIND_REQUIRE(declared != all_settings().end(), "a setting's column has the setting's name");
  made.setting = &*declared;
  made.phrase = [=](const Row& row) -> std::string {
    const std::optional cell{row.*member};
    return cell ? phrase(*cell) : "";
  };
  made.show = [=](Row& row, const Settings& settings) {
    row.*member = std::invoke(value, settings);
  };
  made.applies_to_all = applies == always;
  return made;
}

// Before there was a setting, everything ran as with its default.
Column older_is_default(Column made) {
  made.fill_older = [show = made.show](Row& row, const Workload* /*workload*/) {
    static const Settings kDefaults = *parse_settings({});
    show(row, kDefaults);
  };
  return made;
}

template <class Value>
Column older_from_workload(Row::Count Row::*member, const char* name, Value value) {
  Column made = column(name, member, [=](Of of) { return value(of.workload); });
  made.fill_older = [=](Row& row, const Workload* workload) {
    if (workload != nullptr) row.*member = value(*workload);
  };
  return made;
}

Frames frames_of(Of of) { return of.job.size.frames(of.workload.footprint); }

double hit_ratio_of(Of of) {
  return static_cast<double>(of.counters.references - of.counters.faults) /
         static_cast<double>(of.counters.references);
}

Cost cost_in(Of of) { return cost_of(of.counters, of.settings); }

std::optional<double> energy_of(Of of) {
  const auto energy = cost_in(of).energy_nj;
  return energy ? std::optional(std::round(*energy * 1000) / 1000) : std::nullopt;
}

Row::Count instructions_of(const Workload& workload) {
  const std::uint64_t count = workload.summary.instructions;
  return count > 0 ? Row::Count(count) : std::nullopt;
}

// Exact, as two phrases must differ if their values do: "512 B", "4 KiB".
std::string size_phrase(Bytes size) {
  std::string text = bytes_text(size);
  const bool has_unit = text.back() > '9';
  return has_unit ? text.insert(text.size() - 1, " ") + "iB" : text + " B";
}

// Other programs rely on the names and the order, so a new column goes at the end.
std::vector<Column> declared_columns() {
  using Set = const Settings&;
  // clang-format off
  return {
      column("trace", &Row::trace, [](Of of) { return of.workload.trace; }),
      column("policy", &Row::policy, [](Of of) { return of.job.policy.text; }),
      column("frames", &Row::frames, frames_of),
      setting("page_size", &Row::page_size, &Settings::page_size,
              [](Bytes size) { return "pages of " + size_phrase(size); }),

      column("references", &Row::references, &Counters::references),
      column("reads", &Row::reads, &Counters::reads),
      column("writes", &Row::writes, &Counters::writes),
      column("faults", &Row::faults, &Counters::faults),
      column("cold_faults", &Row::cold_faults, &Counters::cold_faults, simulated),
      column("hit_ratio", &Row::hit_ratio, hit_ratio_of),
      column("writeback_faults", &Row::writeback_faults, &Counters::write_refaults, after_caches),
      column("evictions", &Row::evictions, &Counters::evictions, simulated),
      column("dirty_evictions", &Row::dirty_evictions, &Counters::dirty_evictions),
      column("written_bytes", &Row::written_bytes, &Counters::written, simulated),
      column("written_bytes_whole_page", &Row::written_bytes_whole_page,
             [](Of of) { return of.settings.page_size * of.counters.dirty_evictions; }, simulated),
      column("dirty_at_end", &Row::dirty_at_end, &Counters::dirty_at_end, simulated),
      column("max_page_writes", &Row::max_page_writes, &Counters::max_page_writes, simulated),
      column("time_ns", &Row::time_ns,
             [](Of of) { return std::round(cost_in(of).time_ns); }, simulated),
      column("cold_time_ns", &Row::cold_time_ns,
             [](Of of) { return std::round(cost_in(of).cold_time_ns); }, simulated),
      column("energy_nj", &Row::energy_nj, energy_of, simulated),

      column("dram_frames", &Row::dram_frames,
             [](Of of) { return of.measured.dram_frames; }, hybrid),
      column("pcm_frames", &Row::pcm_frames,
             [](Of of) { return frames_of(of) - of.measured.dram_frames; }, hybrid),
      column("pcm_writes", &Row::pcm_writes, &Counters::pcm_writes, hybrid),
      column("pcm_writes_in_place", &Row::pcm_writes_in_place,
             &Counters::pcm_writes_in_place, hybrid),
      column("pcm_fills", &Row::pcm_fills, &Counters::pcm_fills, hybrid),
      column("migrations_to_pcm", &Row::migrations_to_pcm, &Counters::migrations_to_pcm, hybrid),
      column("migrations_to_dram", &Row::migrations_to_dram, &Counters::migrations_to_dram, hybrid),
      column("migration_evictions", &Row::migration_evictions,
             &Counters::migration_evictions, hybrid),

      column("memory", &Row::memory, [](Of of) { return of.job.size.text; }),
      column("footprint_pages", &Row::footprint_pages, [](Of of) { return of.workload.footprint; }),
      setting("subpage_size", &Row::subpage_size, &Settings::subpage_size,
              [](Bytes size) { return "sub-pages of " + size_phrase(size); }),
      setting("device", &Row::device, [](Set set) { return set.device.name; },
              [](const std::string& name) { return name; }),
      setting("dram_share", &Row::dram_share, [](Set set) { return set.dram_share.fraction(); },
              [](double share) { return fmt::format("{:.8g}% DRAM", share * 100); }, hybrid),
      setting("warmup", &Row::warmup, &Settings::warmup, [](std::uint64_t count) {
        return count == 0 ? "no warm-up" : "the first " + counted(count, "reference") + " not counted";
      }),
      setting("seed", &Row::seed, &Settings::seed,
              [](std::uint64_t seed) { return "seed " + count_text(seed); }),
      setting("late_writebacks", &Row::late_writebacks,
              [](Set set) { return set.late_writebacks == LateWritebacks::kMerge ? "merge" : "fault"; },
              [](const std::string& mode) { return "late write-backs " + (mode == "merge" ? "merged" : mode); }),
      setting("ignore_unmaps", &Row::ignore_unmaps, &Settings::ignore_unmaps,
              [](bool ignored) { return ignored ? "unmaps ignored" : "unmaps obeyed"; }),
      column("complete", &Row::complete, [](Of of) { return of.workload.summary.complete; }),
      column("trace_hash", &Row::trace_hash, [](Of of) { return of.workload.trace_hash; }),

      older_is_default(setting("model", &Row::model, [](Set set) { return set.model.name; },
                               [](const std::string& name) { return "model " + name; })),
      older_from_workload(&Row::instructions, "instructions", instructions_of),
      column("major_faults", &Row::major_faults, &Counters::major_faults, on_linux),
      column("minor_faults", &Row::minor_faults, &Counters::minor_faults, on_linux),
      column("swap_ins", &Row::swap_ins, &Counters::swap_ins, on_linux),
      column("swap_outs", &Row::swap_outs, &Counters::swap_outs, on_linux),
      column("file_reads", &Row::file_reads, &Counters::file_reads, on_linux),
      column("file_writes", &Row::file_writes, &Counters::file_writes, on_linux),
      column("file_refaults", &Row::file_refaults, &Counters::file_refaults, on_linux),
      column("peak_pages", &Row::peak_pages, &Counters::peak, on_linux),
      column("oom_killed", &Row::oom_killed, &Counters::oom_killed, on_linux),
  };
  // clang-format on
}

}  // namespace

std::span<const Column> all_columns() {
  static const std::vector<Column> kColumns = declared_columns();
  return kColumns;
}

}  // namespace pagegrind
