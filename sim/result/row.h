// The result of one policy at one memory size on one trace. docs/results.md defines each column.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/base/units.h"

namespace pagegrind {

struct Curve {
  std::string name;
  std::vector<double> values;  // one for each interval

  bool operator==(const Curve&) const = default;
};

struct TimeSeries {
  std::uint64_t interval = 0;  // references; the last interval may be shorter
  std::vector<Curve> counts;   // within each interval, named after their columns
  std::vector<Curve> state;    // the policy's own, at the end of each interval

  bool operator==(const TimeSeries&) const = default;
};

// An empty optional is a cell that does not apply.
struct Row {
  using Count = std::optional<std::uint64_t>;

  std::string trace;
  std::string policy;
  Frames frames;
  Bytes page_size;

  std::uint64_t references = 0;
  std::uint64_t reads = 0;
  std::uint64_t writes = 0;
  std::uint64_t faults = 0;
  Count cold_faults;
  double hit_ratio = 0;
  Count writeback_faults;
  Count evictions;
  std::uint64_t dirty_evictions = 0;
  std::optional<Bytes> written_bytes;
  std::optional<Bytes> written_bytes_whole_page;
  Count dirty_at_end;
  Count max_page_writes;
  std::optional<double> time_ns;
  std::optional<double> cold_time_ns;
  std::optional<double> energy_nj;

  std::optional<Frames> dram_frames;
  std::optional<Frames> pcm_frames;
  Count pcm_writes;
  Count pcm_writes_in_place;
  Count pcm_fills;
  Count migrations_to_pcm;
  Count migrations_to_dram;
  Count migration_evictions;

  std::string memory;  // as typed
  Pages footprint_pages;
  Bytes subpage_size;
  std::string device;
  std::optional<double> dram_share;
  std::uint64_t warmup = 0;
  std::uint64_t seed = 0;
  std::string late_writebacks;
  bool ignore_unmaps = false;
  bool complete = true;
  std::string trace_hash;

  TimeSeries series;

  bool is_hybrid() const { return dram_frames.has_value(); }
  bool operator==(const Row&) const = default;
};

// Calls visit(name, field) for each column, in the order of the CSV. Other programs rely on the
// names and the order, so a new column goes at the end.
template <class AnyRow, class Visit>
void visit_columns(AnyRow& row, Visit visit) {
  visit("trace", row.trace);
  visit("policy", row.policy);
  visit("frames", row.frames);
  visit("page_size", row.page_size);
  visit("references", row.references);
  visit("reads", row.reads);
  visit("writes", row.writes);
  visit("faults", row.faults);
  visit("cold_faults", row.cold_faults);
  visit("hit_ratio", row.hit_ratio);
  visit("writeback_faults", row.writeback_faults);
  visit("evictions", row.evictions);
  visit("dirty_evictions", row.dirty_evictions);
  visit("written_bytes", row.written_bytes);
  visit("written_bytes_whole_page", row.written_bytes_whole_page);
  visit("dirty_at_end", row.dirty_at_end);
  visit("max_page_writes", row.max_page_writes);
  visit("time_ns", row.time_ns);
  visit("cold_time_ns", row.cold_time_ns);
  visit("energy_nj", row.energy_nj);
  visit("dram_frames", row.dram_frames);
  visit("pcm_frames", row.pcm_frames);
  visit("pcm_writes", row.pcm_writes);
  visit("pcm_writes_in_place", row.pcm_writes_in_place);
  visit("pcm_fills", row.pcm_fills);
  visit("migrations_to_pcm", row.migrations_to_pcm);
  visit("migrations_to_dram", row.migrations_to_dram);
  visit("migration_evictions", row.migration_evictions);
  visit("memory", row.memory);
  visit("footprint_pages", row.footprint_pages);
  visit("subpage_size", row.subpage_size);
  visit("device", row.device);
  visit("dram_share", row.dram_share);
  visit("warmup", row.warmup);
  visit("seed", row.seed);
  visit("late_writebacks", row.late_writebacks);
  visit("ignore_unmaps", row.ignore_unmaps);
  visit("complete", row.complete);
  visit("trace_hash", row.trace_hash);
}

// Whether two rows are of one trace under the same settings, whatever their policies and sizes.
bool same_conditions(const Row& a, const Row& b);

}  // namespace pagegrind
