#include "sim/result/job.h"

#include <functional>

#include "sim/io/console.h"
#include "sim/io/error.h"
#include "sim/result/columns.h"

namespace pagegrind {
namespace {

template <class Total>
Curve per_interval(std::string name, const std::vector<Sample>& samples, Total total) {
  Curve curve{.name = std::move(name)};
  double before = 0;
  for (const Sample& sample : samples) {
    const auto so_far = static_cast<double>(std::invoke(total, sample.counters));
    curve.values.push_back(so_far - std::exchange(before, so_far));
  }
  return curve;
}

TimeSeries series_of(const Measurement& measured, PolicyKind kind) {
  const std::vector<Sample>& samples = measured.samples;
  TimeSeries series{.interval = measured.interval};
  if (kind == PolicyKind::kBound) return series;
  series.counts = {per_interval("references", samples, &Counters::references),
                   per_interval("faults", samples, &Counters::faults),
                   per_interval("dirty_evictions", samples, &Counters::dirty_evictions),
                   per_interval("written_bytes", samples, &Counters::written)};
  if (kind == PolicyKind::kHybrid) {
    series.counts.push_back(per_interval("pcm_writes", samples, &Counters::pcm_writes));
  }
  for (const Sample& sample : samples) {
    for (std::size_t i = 0; i < sample.state.size(); ++i) {
      if (i == series.state.size()) series.state.push_back({std::string(sample.state[i].name)});
      series.state[i].values.push_back(sample.state[i].value);
    }
  }
  return series;
}

}  // namespace

Row make_row(const Workload& workload, const Job& job, const Measurement& measured) {
  if (measured.counters.references == 0) {
    throw Error("{}: --warmup {} leaves none of the trace's {} references", workload.trace,
                job.settings.warmup, grouped(workload.references));
  }
  Row row{.series = series_of(measured, job.policy.info->kind)};
  for (const Column& column : all_columns()) column.fill(row, {workload, job, measured});
  return row;
}

}  // namespace pagegrind
