#include "sim/sweep/sweeper.h"

#include <algorithm>
#include <mutex>
#include <utility>

#include "sim/io/error.h"
#include "sim/papers/lanes.h"
#include "sim/policy/linux/unlimited.h"
#include "sim/sweep/profiler.h"

namespace pagegrind {
namespace {

// Later jobs run in batches of about this many pages in all, which is some 2 GiB of state.
constexpr Pages kBatchPages{1U << 25};

bool can_share_a_convoy(const Job& one, const Job& other) {
  const auto fits = [](const Job& job) {
    return job.policy.info->make_convoy != nullptr && fits_a_lane(job.settings) &&
           job.listener == nullptr && !job.is_hopeless;
  };
  return one.policy.info == other.policy.info && fits(one) && fits(other);
}

}  // namespace

Sweeper::Sweeper(std::string name, TraceReader& reader, const Plan& plan)
    : name_(std::move(name)),
      plan_(plan),
      on_progress_(plan.on_progress ? plan.on_progress : progress_on_terminal(!plan.quiet_reading)),
      has_listener_(std::ranges::any_of(plan.jobs, &Job::listener)),
      trace_(std::ranges::all_of(plan.jobs, &Job::is_online) ? &reader : &kept_.emplace(reader)) {}

void Sweeper::run(std::span<const Job> jobs, const OnMeasured& on_measured,
                  std::string_view stage) {
  std::vector<Task> online;
  std::vector<Task> waiting;
  for (std::size_t place = 0; place < jobs.size(); ++place) {
    const Job& job = jobs[place];
    if (workload_ || !job.is_online()) {
      waiting.push_back({place, &job});
    } else if (can_run(job, {})) {
      online.push_back({place, &job});
    }
  }
  if (!workload_) read_first(online, foresight_of(waiting));
  finish(online, on_measured);
  std::erase_if(waiting,
                [&](const Task& task) { return !can_run(*task.job, workload_->footprint); });
  run_later(waiting, on_measured, stage);
}

void Sweeper::read_first(std::span<Task> online, Foresight wanted_later) {
  std::vector<ChunkConsumer> consumers = start(online);
  if (wanted_later != Foresight::kNone) {
    lookahead_.emplace(wanted_later);
    consumers.emplace_back([&](const Chunk& chunk) { lookahead_->learn(chunk); });
  }
  std::optional<Profiler> profiler;
  if (plan_.profile) {
    profiler.emplace(plan_.settings);
    consumers.emplace_back([&](const Chunk& chunk) { profiler->feed(chunk); });
  }
  std::unique_ptr<Simulation> unlimited;
  if (plan_.settings.model.is_linux) {
    unlimited = start_unlimited(plan_.settings);
    consumers.emplace_back([&](const Chunk& chunk) { unlimited->feed(chunk); });
  }

  Chunker chunker(name_, *trace_, plan_.settings, has_listener_);
  pass(*trace_, std::bind_front(&Chunker::read, &chunker), consumers, {"reading"});
  workload_ = chunker.workload();
  page_ids_ = workload_->footprint;
  if (lookahead_) lookahead_->look_back();
  if (profiler) workload_->profile = profiler->finish();
  if (unlimited) {
    unlimited_ = unlimited->measurement();
    workload_->footprint = unlimited_.counters.peak;
  }
}

void Sweeper::run_later(std::span<Task> waiting, const OnMeasured& on_measured,
                        std::string_view stage) {
  const Foresight wanted = foresight_of(waiting);
  if (wanted > (lookahead_ ? lookahead_->level() : Foresight::kNone)) {
    lookahead_.emplace(wanted);
    const ChunkConsumer learn = [&](const Chunk& chunk) { lookahead_->learn(chunk); };
    read_again({&learn, 1}, {"looking ahead"}, false);
    lookahead_->look_back();
  }

  const std::size_t most =
      std::max<std::size_t>(plan_.threads, kBatchPages / std::max(page_ids_, workload_->footprint));
  const std::size_t batches = (waiting.size() + most - 1) / most;
  for (std::size_t index = 0; index < batches; ++index) {
    const auto batch = waiting.subspan(index * most, std::min(most, waiting.size() - index * most));
    read_again(start(batch), {stage, index, batches}, foresight_of(batch) != Foresight::kNone);
    finish(batch, on_measured);
  }
}

void Sweeper::read_again(std::span<const ChunkConsumer> consumers, Stage stage,
                         bool with_foresight) {
  given_up_ = 0;
  const auto reader = trace_->reopen();
  if (!reader) throw Error("{}: this trace can be read only once", name_);
  Chunker chunker(name_, *reader, plan_.settings, has_listener_);
  const auto annotate = with_foresight ? lookahead_->annotator() : nullptr;
  const auto produce = [&](Chunk& chunk) {
    if (given_up_ == consumers.size()) return false;
    const bool more = chunker.read(chunk);
    if (more ? chunk.footprint > page_ids_
             : chunker.workload().trace_hash != workload_->trace_hash) {
      throw Error("{}: it changed while it was being read", name_);
    }
    chunk.footprint = page_ids_;  // so that no simulation has to grow its arrays
    if (more && annotate) annotate(chunk);
    return more;
  };
  pass(*reader, produce, consumers, stage);
}

void Sweeper::pass(TraceReader& reader, const ChunkProducer& produce,
                   std::span<const ChunkConsumer> consumers, Stage stage) const {
  // Any thread may read the trace, but only the caller's reports.
  std::mutex mutex;
  SweepProgress progress{.stage = stage.name};
  const auto produce_and_count = [&](Chunk& chunk) {
    if (!produce(chunk)) return false;
    const std::scoped_lock lock(mutex);
    progress.references = chunk.start + chunk.references.size();
    if (const auto fraction = reader.progress()) {
      progress.fraction =
          (static_cast<double>(stage.index) + *fraction) / static_cast<double>(stage.count);
    }
    return true;
  };
  const auto report = [&] {
    std::unique_lock lock(mutex);
    const SweepProgress latest = progress;
    lock.unlock();
    if (!on_progress_(latest)) throw Cancelled();
  };
  report();  // the other threads may finish a short pass before this one has a turn
  broadcast(produce_and_count, consumers, plan_.threads, report);
}

std::vector<ChunkConsumer> Sweeper::start(std::span<Task> tasks) {
  // A convoy is one thread's work, so none is made so large that it leaves a thread idle.
  const std::size_t most_lanes = std::min(kMaxLanes, tasks.size() / std::max(1U, plan_.threads));
  std::vector<std::vector<Task*>> teams;
  for (Task& task : tasks) {
    const auto has_room = [&](const std::vector<Task*>& team) {
      return team.size() < most_lanes && can_share_a_convoy(*team.front()->job, *task.job);
    };
    const auto team = std::ranges::find_if(teams, has_room);
    (team == teams.end() ? teams.emplace_back() : *team).push_back(&task);
  }
  std::vector<ChunkConsumer> consumers;
  consumers.reserve(teams.size());
  for (const std::vector<Task*>& team : teams) {
    consumers.push_back(team.size() == 1 ? start_alone(*team.front()) : start_convoy(team));
  }
  return consumers;
}

ChunkConsumer Sweeper::start_alone(Task& task) {
  const Job& job = *task.job;
  const Setup setup = setup_of(job);
  task.simulation = job.policy.start(job.settings, setup.frames, setup.footprint);
  if (job.listener != nullptr) task.simulation->listen(job.listener);
  return [this, &task](const Chunk& chunk) {
    if (task.given_up) return;
    task.simulation->feed(chunk);
    task.given_up = task.job->is_hopeless && task.job->is_hopeless(task.simulation->counters());
    if (task.given_up) ++given_up_;
  };
}

ChunkConsumer Sweeper::start_convoy(std::span<Task* const> tasks) const {
  std::vector<Setup> setups;
  setups.reserve(tasks.size());
  for (const Task* task : tasks) setups.push_back(setup_of(*task->job));
  const std::shared_ptr<Simulation> convoy = tasks.front()->job->policy.info->make_convoy(setups);
  for (std::size_t lane = 0; lane < tasks.size(); ++lane) {
    tasks[lane]->simulation = {convoy, convoy->lanes()[lane].get()};
  }
  return std::bind_front(&Simulation::feed, convoy.get());
}

Setup Sweeper::setup_of(const Job& job) const {
  const Pages footprint = workload_ ? workload_->footprint : Pages{};
  return {job.settings, job.policy.arguments, job.size.frames(footprint), footprint};
}

void Sweeper::finish(std::span<Task> tasks, const OnMeasured& on_measured) {
  for (Task& task : tasks)
    on_measured(task.place, std::exchange(task.simulation, {})->measurement());
}

Foresight Sweeper::foresight_of(std::span<const Task> tasks) {
  Foresight most = Foresight::kNone;
  for (const Task& task : tasks) most = std::max(most, task.job->policy.info->foresight);
  return most;
}

}  // namespace pagegrind
