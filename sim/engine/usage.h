// What fills the memory of Linux's machine, at its peak and over the run.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "sim/base/units.h"

namespace pagegrind {

struct Usage {
  Pages anonymous;
  Pages mapped_files;
  Pages page_cache;  // that no process maps
  Pages shared;      // shared memory, and files on tmpfs
  Pages page_tables;

  Pages total() const { return anonymous + mapped_files + page_cache + shared + page_tables; }
  bool operator==(const Usage&) const = default;
};

struct ProcessUsage {
  std::string program;
  // Its resident set at each sample, summed over the processes that run this program. A page that
  // several of them map counts for each.
  std::vector<Pages> resident;

  bool operator==(const ProcessUsage&) const = default;
};

struct UsageSample {
  std::uint64_t instructions = 0;  // so far; 0 if the trace does not count them
  Usage usage;
  Pages working_set;  // the pages used since the sample before

  bool operator==(const UsageSample&) const = default;
};

struct UsageProfile {
  Usage at_peak;
  // Only a run with no limit has these: a few hundred at most, evenly spaced in references.
  std::vector<UsageSample> samples;
  std::vector<ProcessUsage> processes;

  bool operator==(const UsageProfile&) const = default;
};

}  // namespace pagegrind
