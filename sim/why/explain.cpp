#include "sim/why/explain.h"

#include <algorithm>

#include "sim/base/text.h"
#include "sim/io/error.h"
#include "sim/sweep/sweep.h"
#include "sim/trace/rereadable.h"
#include "sim/why/call_stacks.h"
#include "sim/why/ledger.h"
#include "sim/why/use_meter.h"

namespace pagegrind::why {
namespace {

constexpr std::string_view kSizesTried = "70%,50%,30%,15%,5%";

// Sweeps one trace again and again.
class Passes {
 public:
  Passes(std::string name, TraceReader& reader, const Question& question)
      : name_(std::move(name)), trace_(reader), question_(question) {
    trace_.ask_for(Detail::kSites);
  }

  Results run(std::vector<Job> jobs) {
    const Settings settings = jobs.front().settings;
    const Plan plan{.settings = settings,
                    .jobs = std::move(jobs),
                    .threads = question_.threads,
                    .quiet_reading = question_.quiet_reading && !was_read_,
                    .on_progress = question_.on_progress};
    if (!std::exchange(was_read_, true)) return sweep(name_, trace_, plan);
    return sweep(name_, *trace_.reopen(), plan);
  }

 private:
  std::string name_;
  RereadableTrace trace_;
  const Question& question_;
  bool was_read_ = false;
};

// Refaults are a quarter of the first touches, without those that only a late write-back took.
bool refaults_often(const Row& row) {
  const std::uint64_t first = row.cold_faults.value_or(0);
  const std::uint64_t refaults = row.faults - first;
  return refaults > row.writeback_faults.value_or(0) + first / 4;
}

// The largest size that shows a problem, as the smaller ones drown it in everything else's faults.
MemorySize choose_memory(Passes& passes, const Question& question) {
  const auto sizes =
      or_usage_error(parse_memory_sizes(kSizesTried, "", question.settings.page_size));
  PolicySpec policy = question.policy;
  policy.implied = true;
  std::vector<Row> rows = passes.run(every_job({&policy, 1}, sizes, question.settings)).rows;
  if (rows.empty()) throw Error("the trace is too small for {}; give --memory", policy.text);
  const auto is_killed = [](const Row& row) { return row.oom_killed == true; };
  rows.erase(std::find_if(rows.begin() + 1, rows.end(), is_killed), rows.end());

  auto chosen = std::ranges::find_if(rows, refaults_often);
  if (chosen == rows.end()) {
    chosen = std::ranges::find_if(
        rows, [](const Row& row) { return row.dirty_evictions > row.cold_faults.value_or(0) / 4; });
  }
  const Row& row = chosen == rows.end() ? rows.back() : *chosen;
  return {.text = row.memory, .fixed = row.frames};
}

// With as large a share of its footprint as the explained simulation had of its own.
void measure_use(Passes& passes, const PolicySpec& policy, Explanation& explanation) {
  const TraceHeader& header = explanation.workload.header;
  const Choice lru = or_usage_error(
      choose(Registry(), {.policies = "lru", .settings = UseMeter::settings_for(header)}));
  const Row& row = explanation.row;
  const bool suits_the_meter = policy.info->kind == PolicyKind::kSwap && !row.is_linux() &&
                               row.page_size == lru.settings.page_size;
  MemorySize size{.fixed = Frames{std::max<std::uint64_t>(
                      1, row.frames.count * row.page_size.count / lru.settings.page_size.count)}};
  if (row.is_linux()) {
    const std::uint64_t peak = std::max<std::uint64_t>(1, row.footprint_pages.count);
    size.share = Share{Share::kWhole * std::min(row.frames.count, peak) / peak};
  }
  UseMeter meter(header);
  passes.run({{suits_the_meter ? policy : lru.policies.front(), size, lru.settings, &meter}});
  meter.finish(explanation);
}

}  // namespace

Question question_of(const Registry& registry, const ChoiceText& text) {
  const Choice choice = or_usage_error(choose(registry, text));
  if (!text.policies.empty() && choice.policies.size() > 1) {
    throw UsageError("--policy '{}': why explains one policy at a time", text.policies);
  }
  if (!choice.default_sizes && choice.sizes.size() > 1) {
    throw UsageError("why explains one size of memory at a time");
  }
  Question question{choice.settings, choice.policies.front()};
  if (question.policy.info->kind == PolicyKind::kBound) {
    throw UsageError("{} evicts no pages, so it has nothing to explain; try opt",
                     question.policy.text);
  }
  question.policy.implied = false;
  if (!choice.default_sizes) question.memory = choice.sizes.front();
  return question;
}

Explanation explain(const std::string& name, TraceReader& reader, const Question& question) {
  const TraceHeader header = reader.header();
  Passes passes(name, reader, question);
  const MemorySize size = question.memory ? *question.memory : choose_memory(passes, question);
  Ledger ledger(header, question.settings.model);
  Results results = passes.run({{question.policy, size, question.settings, &ledger}});

  Explanation explanation{.workload = std::move(results.workloads.at(0)),
                          .row = std::move(results.rows.at(0)),
                          .chose_memory = !question.memory,
                          .charges = ledger.charges(),
                          .labels = ledger.labels()};
  explanation.workload.header = header;
  if (question.own_code) {
    CallStacks stacks(explanation.workload.summary.sites);
    for (Charge& charge : explanation.charges) {
      const SiteId own = stacks.own_frame(charge.owner.code);
      if (own != kNoSite) charge.owner.code = own;
    }
  }
  if (question.measures_use && explanation.has_sites()) {
    measure_use(passes, question.policy, explanation);
  }
  return explanation;
}

MemorySize memory_of(const Explanation& explanation) {
  const Row& row = explanation.row;
  return {.text = count_text(row.frames.count), .fixed = row.frames};
}

}  // namespace pagegrind::why
