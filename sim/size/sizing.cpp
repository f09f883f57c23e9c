#include "sim/size/sizing.h"

#include <algorithm>
#include <set>

#include "sim/engine/cost.h"
#include "sim/linux/cgroup.h"
#include "sim/size/trust.h"
#include "sim/sweep/sweeper.h"

namespace pagegrind {
namespace {

// How closely the search pins down an answer, as a share of it.
constexpr double kPrecision = 0.03;
constexpr double kRoughPrecision = 0.08;

// The most that reclaim could not take, as far as the samples show.
Pages most_pinned(const UsageProfile& profile, bool has_swap) {
  const auto pinned = [&](const Usage& usage) {
    return usage.page_tables + (has_swap ? Pages{} : usage.anonymous + usage.shared);
  };
  // The peak's page tables include up to a batch that was charged ahead of need.
  Pages most = std::max(pinned(profile.at_peak), mm::kChargeBatch) - mm::kChargeBatch;
  for (const UsageSample& sample : profile.samples) most = std::max(most, pinned(sample.usage));
  return most;
}

// Tries limits on a trace that has been read once.
class LimitSearch {
 public:
  LimitSearch(Sweeper& sweeper, const SizeRequest& request)
      : sweeper_(sweeper),
        request_(request),
        unlimited_ns_(cost_of(sweeper.unlimited().counters, request.settings).time_ns),
        with_swap_(start_curve(true)),
        without_swap_(start_curve(false)) {}

  Sizing run() {
    Sizing sizing{.workload = sweeper_.workload(),
                  .settings = request_.settings,
                  .policy = request_.policy.text,
                  .slowdown = request_.slowdown,
                  .run_time_ns = run_time_ns(),
                  .run_time_source = run_time_source(),
                  .usage = sweeper_.unlimited().usage};
    // Where the model has no swap, one curve answers every question.
    LimitCurve& curve = request_.settings.model.has_swap ? with_swap_ : without_swap_;
    want(curve, curve.ladder());
    if (&curve == &with_swap_) want_without_swap();
    do {
      try_wanted();
      want(curve, curve.next_limits(request_.slowdown, kPrecision));
      want_without_swap();
    } while (!wanted_.empty());

    sizing.enough = curve.lowest_within(request_.slowdown);
    sizing.least_without_swap = without_swap_.lowest_within(kThrashingSlowdown).limit;
    sizing.enough_without_swap = without_swap_.lowest_within(request_.slowdown).limit;
    sizing.curve = curve.trials();
    sizing.curve_without_swap = without_swap_.trials();
    return sizing;
  }

 private:
  LimitCurve start_curve(bool has_swap) const {
    const Measurement& unlimited = sweeper_.unlimited();
    return {{.limit = unlimited.counters.peak, .counters = unlimited.counters},
            most_pinned(unlimited.usage, has_swap)};
  }

  RunTimeSource run_time_source() const {
    if (request_.run_time_ns) return RunTimeSource::kGiven;
    return sweeper_.workload().summary.instructions > 0 ? RunTimeSource::kInstructions
                                                        : RunTimeSource::kReferences;
  }

  double run_time_ns() const {
    if (request_.run_time_ns) return *request_.run_time_ns;
    const Workload& workload = sweeper_.workload();
    const Settings& settings = request_.settings;
    const double computing =
        run_time_source() == RunTimeSource::kInstructions
            ? static_cast<double>(workload.summary.instructions) * kAssumedInstructionNs
            : static_cast<double>(workload.references) * settings.device.dram.read_ns;
    return std::max(1.0, computing + unlimited_ns_);
  }

  double slowdown_of(const Counters& counters) const {
    const double paging_ns = cost_of(counters, request_.settings).time_ns;
    return std::max(0.0, paging_ns - unlimited_ns_) / run_time_ns();
  }

  bool thrashes(const Counters& so_far) const { return slowdown_of(so_far) > kThrashingSlowdown; }

  void want(LimitCurve& curve, const std::vector<Pages>& limits) {
    for (const Pages limit : limits) wanted_.emplace(&curve == &with_swap_, limit);
  }

  // The two questions often end in the same gap, so the second waits while they share one.
  void want_without_swap() {
    const auto for_least = without_swap_.next_limits(kThrashingSlowdown, kPrecision);
    want(without_swap_, for_least);
    if (without_swap_.lowest_within(request_.slowdown).limit !=
        without_swap_.lowest_within(kThrashingSlowdown).limit) {
      want(without_swap_, without_swap_.next_limits(request_.slowdown, kRoughPrecision));
    }
  }

  // One pass over the trace.
  void try_wanted() {
    std::vector<Job> jobs;
    for (const auto& [has_swap, limit] : std::exchange(wanted_, {})) {
      Job job{request_.policy, {.fixed = Frames{limit.count}}, request_.settings};
      job.settings.model.has_swap = has_swap;
      job.is_hopeless = [this](const Counters& so_far) {
        return so_far.oom_killed || thrashes(so_far);
      };
      jobs.push_back(std::move(job));
    }
    const auto add_trial = [&](std::size_t place, const Measurement& measured) {
      const Job& job = jobs[place];
      const Counters& counters = measured.counters;
      Trial trial{Pages{job.size.fixed.count}, Ending::kFinished, slowdown_of(counters), counters};
      if (thrashes(counters)) trial.ending = Ending::kThrashed;
      if (counters.oom_killed) trial.ending = Ending::kKilled;
      (job.settings.model.has_swap ? with_swap_ : without_swap_).add(trial);
    };
    sweeper_.run(jobs, add_trial, fmt::format("searching, round {}", ++rounds_));
  }

  Sweeper& sweeper_;
  const SizeRequest& request_;
  double unlimited_ns_;  // of paging
  int rounds_ = 0;
  LimitCurve with_swap_;
  LimitCurve without_swap_;
  std::set<std::pair<bool, Pages>> wanted_;  // whether with swap, and the limit
};

}  // namespace

Bytes Sizing::suggested_limit() const {
  constexpr Bytes kMiB{1U << 20};
  constexpr Bytes kLeastForDocker = kMiB * 6;
  const Bytes needed = bytes(std::max(enough.limit, enough_without_swap));
  const Bytes margin = std::max(kMiB, Bytes{needed.count * kMarginPercent / 100});
  return std::max(kLeastForDocker, kMiB * ((needed + margin + kMiB - Bytes{1}) / kMiB));
}

Sizing size_of(const std::string& name, TraceReader& reader, const SizeRequest& request) {
  const Plan plan{.settings = request.settings,
                  .threads = request.threads,
                  .quiet_reading = request.quiet_reading,
                  .on_progress = request.on_progress};
  check_plan(plan, reader.header());
  RereadableTrace trace(reader);
  Sweeper sweeper(name, trace, plan);
  sweeper.run({}, {});
  return LimitSearch(sweeper, request).run();
}

}  // namespace pagegrind
