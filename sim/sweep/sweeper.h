// Runs jobs on one trace, reading it as often as they need.
//
// The first pass finds the workload, and runs the jobs that need to know nothing of it. The others
// (a share as the size, opt and bound) read the trace again, in batches that fit in memory.
#pragma once

#include <atomic>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "sim/sweep/broadcast.h"
#include "sim/sweep/chunker.h"
#include "sim/sweep/lookahead.h"
#include "sim/sweep/plan.h"
#include "sim/trace/rereadable.h"

namespace pagegrind {

class Sweeper {
 public:
  // Is given the job's place in the list.
  using OnMeasured = std::function<void(std::size_t, const Measurement&)>;

  // Reads nothing yet. The plan's jobs tell what to ask of the trace, and whether to keep it for
  // later passes. For more than one call of run(), pass a RereadableTrace.
  Sweeper(std::string name, TraceReader& reader, const Plan& plan);

  // Jobs that cannot run (see can_run) are left out. `stage` names the later passes, for progress.
  void run(std::span<const Job> jobs, const OnMeasured& on_measured,
           std::string_view stage = "simulating");

  // These two are known once a job has been measured, or run() has returned.
  const Workload& workload() const { return *workload_; }
  // Under Linux's model, the run with no limit, whose peak is the workload's footprint.
  const Measurement& unlimited() const { return unlimited_; }

 private:
  struct Task {
    std::size_t place;
    const Job* job;
    std::shared_ptr<Simulation> simulation;  // a lane keeps its convoy alive
    bool given_up = false;
  };
  // A pass is the `index`th of the `count` that make up its stage.
  struct Stage {
    std::string_view name;
    std::size_t index = 0;
    std::size_t count = 1;
  };

  void read_first(std::span<Task> online, Foresight wanted_later);
  void run_later(std::span<Task> waiting, const OnMeasured& on_measured, std::string_view stage);
  void read_again(std::span<const ChunkConsumer> consumers, Stage stage, bool with_foresight);
  void pass(TraceReader& reader, const ChunkProducer& produce,
            std::span<const ChunkConsumer> consumers, Stage stage) const;

  std::vector<ChunkConsumer> start(std::span<Task> tasks);
  ChunkConsumer start_alone(Task& task);
  ChunkConsumer start_convoy(std::span<Task* const> tasks) const;
  Setup setup_of(const Job& job) const;
  static void finish(std::span<Task> tasks, const OnMeasured& on_measured);
  static Foresight foresight_of(std::span<const Task> tasks);

  std::string name_;
  const Plan& plan_;
  OnProgress on_progress_;
  bool has_listener_;
  std::optional<RereadableTrace> kept_;
  TraceReader* trace_;

  std::optional<Workload> workload_;
  Pages page_ids_;  // how many the pager gave out
  Measurement unlimited_;
  std::optional<Lookahead> lookahead_;
  std::atomic<std::size_t> given_up_ = 0;  // of the tasks of this pass
};

}  // namespace pagegrind
