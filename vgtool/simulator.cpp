#include "vgtool/simulator.h"

#include <algorithm>
#include <array>

#include "sim/base/text.h"
#include "sim/policy/linux/unlimited.h"
#include "vgtool/runtime.h"
#include "vgtool/valgrind_api.h"

namespace pagegrind::tool {
namespace {

void say(const std::string& line) { VG_(umsg)("%s\n", line.c_str()); }

using Cells = std::array<std::string, 6>;

// The first column stands left, the others right.
void say_table(const std::vector<Cells>& table) {
  std::array<std::size_t, std::tuple_size_v<Cells>> widths{};
  for (const Cells& cells : table) {
    for (std::size_t i = 0; i < cells.size(); ++i) widths[i] = std::max(widths[i], cells[i].size());
  }
  for (const Cells& cells : table) {
    std::string line = cells[0] + std::string(widths[0] - cells[0].size(), ' ');
    for (std::size_t i = 1; i < cells.size(); ++i) {
      line += std::string(2 + widths[i] - cells[i].size(), ' ') + cells[i];
    }
    say(line);
  }
}

}  // namespace

Simulator::Simulator(const SimulationPlan& plan)
    : plan_(plan), pager_(plan.settings, {.has_touches = true}) {
  for (const auto& [policy, frames] : plan.jobs) {
    simulations_.push_back(policy.start(plan.settings, frames));
  }
  if (plan.settings.model.is_linux) unlimited_ = start_unlimited(plan.settings);
}

void Simulator::add(const TraceBlock& block) {
  BlockView rest{block.accesses, block.events, block.instructions, block.touches};
  while (!rest.ended) {
    pager_.add(rest, chunk_);
    if (chunk_.full()) feed();
  }
}

void Simulator::feed() {
  if (chunk_.footprint > kMaxFootprint) fail("too many pages are alive; try a larger --page-size");
  for (const auto& simulation : simulations_) simulation->feed(chunk_);
  if (unlimited_) unlimited_->feed(chunk_);
  writes_ += chunk_.writes;
  chunk_.advance();
}

session::Findings Simulator::finish() {
  if (!chunk_.empty()) feed();
  session::Findings findings{pager_.trace_hash(), chunk_.start, writes_, chunk_.footprint};
  if (unlimited_) findings.footprint = unlimited_->counters().peak;
  for (std::size_t i = 0; i < simulations_.size(); ++i) {
    const auto& [policy, frames] = plan_.jobs[i];
    findings.rows.push_back({policy.text, frames, simulations_[i]->measurement()});
  }
  return findings;
}

void print_findings(const session::Findings& findings, const TraceSummary& summary) {
  say(count_text(findings.references) + " references, " + count_text(findings.writes) +
      " of them writes, to " + count_text(findings.footprint.count) + " pages");
  if (const auto& caches = summary.filter) {
    say(count_text(caches->stores) + " stores; " + count_text(caches->fills) + " lines filled, " +
        count_text(caches->writebacks) + " written back, " + count_text(caches->still_dirty_lines) +
        " still dirty at the end");
  }
  std::vector<Cells> table{
      {"policy", "frames", "faults", "dirty_evictions", "written_bytes", "pcm_writes"}};
  for (const auto& [policy, frames, measurement] : findings.rows) {
    const Counters& counters = measurement.counters;
    table.push_back({std::string(policy), count_text(frames.count), count_text(counters.faults),
                     count_text(counters.dirty_evictions), count_text(counters.written.count),
                     measurement.dram_frames > Frames{} ? count_text(counters.pcm_writes()) : "-"});
  }
  say_table(table);
}

}  // namespace pagegrind::tool
