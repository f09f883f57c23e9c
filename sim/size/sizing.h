// How much memory a program needs, by a search over limits with the ordinary sweep.
#pragma once

#include <string>
#include <vector>

#include "sim/engine/usage.h"
#include "sim/result/workload.h"
#include "sim/size/limit_curve.h"
#include "sim/size/request.h"
#include "sim/trace/trace.h"

namespace pagegrind {

// A program that takes over eleven times as long counts as one that does not finish.
inline constexpr double kThrashingSlowdown = 10;

// Unless the user gives the run's time. A fast processor makes paging weigh more, so an answer errs
// on the large side.
inline constexpr double kAssumedInstructionNs = 0.25;

// What a slowdown is a share of.
enum class RunTimeSource : std::uint8_t { kGiven, kInstructions, kReferences };

struct Sizing {
  std::vector<std::string> command;  // that made it, for the caller to fill in
  Workload workload;                 // its footprint is the peak
  Settings settings;
  std::string policy;
  double slowdown = 0;  // that was allowed
  double run_time_ns = 0;
  RunTimeSource run_time_source = RunTimeSource::kGiven;

  UsageProfile usage;  // with no limit
  Trial enough;        // with swap, unless the model has none
  Pages least_without_swap;
  Pages enough_without_swap;  // known less precisely than the other two
  // The highest limit first, which is the peak. They are equal if the model has no swap.
  std::vector<Trial> curve;
  std::vector<Trial> curve_without_swap;

  Bytes bytes(Pages pages) const { return settings.page_size * pages.count; }
  Bytes peak_bytes() const { return bytes(workload.footprint); }
  Bytes enough_bytes() const { return bytes(enough.limit); }
  // Enough with swap or without, with a margin for the model's error, in whole MiB.
  Bytes suggested_limit() const;
};

// Nothing of the trace must have been read yet. Throws Cancelled if on_progress returns false.
Sizing size_of(const std::string& name, TraceReader& reader, const SizeRequest& request);

}  // namespace pagegrind
