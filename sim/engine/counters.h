// What a simulation counts. docs/results.md defines each.
#pragma once

#include <cstdint>

#include "sim/base/units.h"

namespace pagegrind {

struct Counters {
  std::uint64_t references = 0;
  std::uint64_t writes = 0;
  std::uint64_t faults = 0;
  std::uint64_t cold_faults = 0;
  std::uint64_t write_refaults = 0;  // in a filtered trace, the late write-backs that faulted
  std::uint64_t evictions = 0;
  std::uint64_t dirty_evictions = 0;
  Bytes written;          // dirty sub-pages
  Bytes written_rounded;  // the same, each write-back rounded up to the device's write unit
  std::uint64_t max_page_writes = 0;
  std::uint64_t dirty_at_end = 0;

  // Hybrid memory only.
  std::uint64_t pcm_reads_in_place = 0;
  std::uint64_t pcm_writes_in_place = 0;
  std::uint64_t pcm_fills = 0;
  std::uint64_t migrations_to_pcm = 0;
  std::uint64_t migrations_to_dram = 0;
  std::uint64_t migration_evictions = 0;

  // Linux's machine only.
  std::uint64_t major_faults = 0;
  std::uint64_t minor_faults = 0;
  std::uint64_t swap_ins = 0;
  std::uint64_t swap_outs = 0;
  std::uint64_t file_reads = 0;
  std::uint64_t file_writes = 0;
  std::uint64_t file_refaults = 0;
  // The reads that the program waited for. Each may bring several pages.
  std::uint64_t swap_requests = 0;
  std::uint64_t file_requests = 0;
  std::uint64_t cold_file_requests = 0;  // those for a page that had not been in memory before
  Pages peak;
  bool oom_killed = false;

  std::uint64_t reads() const { return references - writes; }
  std::uint64_t pcm_writes() const { return pcm_writes_in_place + pcm_fills + migrations_to_pcm; }

  bool operator==(const Counters&) const = default;
};

}  // namespace pagegrind
