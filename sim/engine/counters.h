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

  std::uint64_t reads() const { return references - writes; }
  std::uint64_t pcm_writes() const { return pcm_writes_in_place + pcm_fills + migrations_to_pcm; }

  bool operator==(const Counters&) const = default;
};

}  // namespace pagegrind
