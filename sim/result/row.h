// The result of one policy at one memory size on one trace. columns.cpp declares each column, and
// docs/results.md defines it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "sim/base/units.h"
#include "sim/result/columns.h"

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

  std::string model = "papers";
  Count instructions;
  Count major_faults;
  Count minor_faults;
  Count swap_ins;
  Count swap_outs;
  Count file_reads;
  Count file_writes;
  Count file_refaults;
  std::optional<Pages> peak_pages;
  std::optional<bool> oom_killed;

  bool is_hybrid() const { return dram_frames.has_value(); }
  bool is_linux() const { return major_faults.has_value(); }
  bool operator==(const Row&) const = default;
};

// Whether two rows are of one trace under the same common settings, whatever their policies and
// sizes.
bool same_conditions(const Row& a, const Row& b);

}  // namespace pagegrind
