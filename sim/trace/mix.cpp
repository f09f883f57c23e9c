#include "sim/trace/mix.h"

#include <algorithm>
#include <map>
#include <span>

#include "sim/io/error.h"

namespace pagegrind {
namespace {

constexpr std::uint64_t kNeverInMix = UINT64_MAX;

struct MixedProgram {
  std::uint64_t end() const { return part.end.value_or(kNeverInMix); }
  bool has_left() const { return reader == nullptr; }
  bool has_accesses() const { return used < block.accesses.size(); }

  MixPart part;
  std::unique_ptr<TraceReader> reader;
  TraceBlock block;
  std::size_t used = 0;  // of the block's accesses
  bool first_pass = true;
  bool pass_had_accesses = false;
  std::map<SpaceId, SpaceId> spaces;  // the live ones, from the trace's number to the mix's
};

TraceHeader common_header(std::span<const MixedProgram> programs) {
  const TraceHeader& first = programs.front().reader->header();
  TraceHeader common{.format = "mix",
                     .filtered = first.filtered,
                     .page_numbers = first.page_numbers,
                     .geometry = first.geometry,
                     .origin = fmt::format("a mix of {} traces", programs.size())};
  for (const MixedProgram& program : programs) {
    const TraceHeader& header = program.reader->header();
    if (header.page_numbers != first.page_numbers) {
      throw Error("{} and {} cannot be mixed: one holds page numbers and the other addresses",
                  programs.front().part.name, program.part.name);
    }
    common.filtered &= header.filtered;
    if (header.geometry != first.geometry) common.geometry.reset();
  }
  return common;
}

class Mixer final : public TraceReader {
 public:
  explicit Mixer(MixOptions options) : slice_(options.slice), slice_left_(options.slice) {
    for (MixPart& part : options.parts) {
      auto reader = part.open();
      programs_.push_back({std::move(part), std::move(reader)});
    }
    header_ = common_header(programs_);
  }

  const TraceHeader& header() const override { return header_; }
  TraceSummary summary() const override { return summary_; }

  bool read(TraceBlock& block) override {
    block.accesses.clear();
    block.events.clear();
    block.instructions = block.time_ns = 0;
    while (block.events.empty() && block.accesses.size() < kMaxBlockAccesses) {
      MixedProgram* program = whose_turn();
      if (program == nullptr) break;
      if (program->has_accesses() && !departures_.empty()) {
        block.events.swap(departures_);
        break;
      }
      if (program->has_accesses()) run(*program, block.accesses);
      if (!program->has_accesses()) {
        pass_events(*program, block.events);
        refill(*program);
      }
    }
    return !block.accesses.empty() || !block.events.empty();
  }

 private:
  // Null once all have left.
  MixedProgram* whose_turn() {
    while (true) {
      if (now_ >= next_change_) apply_schedule();
      for (std::size_t tried = 0; tried <= programs_.size(); ++tried) {
        MixedProgram& program = programs_[turn_];
        if (slice_left_ > 0 && !program.has_left() && program.part.start <= now_) return &program;
        turn_ = (turn_ + 1) % programs_.size();
        slice_left_ = slice_;
      }
      if (next_change_ == kNeverInMix) return nullptr;
      now_ = next_change_;
      turn_ = 0;
    }
  }

  void apply_schedule() {
    next_change_ = kNeverInMix;
    for (MixedProgram& program : programs_) {
      if (!program.has_left() && program.end() <= now_) {
        summary_.filter.reset();  // the caches' totals and the instructions are for whole passes
        summary_.instructions = 0;
        take_remarks(program);
        leave(program);
      }
      if (program.has_left()) continue;
      next_change_ =
          std::min(next_change_, program.part.start > now_ ? program.part.start : program.end());
    }
  }

  void run(MixedProgram& program, std::vector<Access>& out) {
    const auto waiting = std::span(program.block.accesses).subspan(program.used);
    const auto count = std::min<std::uint64_t>(
        {waiting.size(), kMaxBlockAccesses - out.size(), slice_left_, next_change_ - now_});
    SpaceId own = waiting.front().space();
    SpaceId mixed = space_in_mix(program, own);
    for (const Access& access : waiting.first(count)) {
      if (access.space() != own) mixed = space_in_mix(program, own = access.space());
      out.emplace_back(access.kind(), access.address(), access.size(), mixed);
    }
    program.used += count;
    program.pass_had_accesses = true;
    slice_left_ -= count;
    now_ += count;
  }

  void pass_events(MixedProgram& program, std::vector<Event>& out) {
    for (Event event : program.block.events) {
      const SpaceId own = event.space;
      if (event.kind == EventKind::kProcessStart && program.spaces.contains(own)) continue;
      event.space = space_in_mix(program, own);
      if (event.kind == EventKind::kProcessEnd) program.spaces.erase(own);
      out.push_back(event);
    }
  }

  void refill(MixedProgram& program) {
    program.used = 0;
    if (program.reader->read(program.block)) return;
    program.block = {};
    take_remarks(program);
    add_totals(program.reader->summary());
    if (program.part.loop && std::exchange(program.pass_had_accesses, false)) {
      program.reader = program.part.open();
    } else {
      leave(program);
    }
  }

  void take_remarks(MixedProgram& program) {
    if (!std::exchange(program.first_pass, false)) return;
    const TraceSummary own = program.reader->summary();
    summary_.complete &= own.complete;
    summary_.skipped_lines += own.skipped_lines;
    for (const std::string& note : own.notes) {
      summary_.notes.push_back(program.part.name + ": " + note);
    }
    if (program.reader->header().detail >= Detail::kKernel) {
      summary_.notes.push_back(program.part.name + ": a mix leaves out its kernel events");
    }
  }

  void add_totals(const TraceSummary& pass) {
    if (!pass.filter) summary_.filter.reset();
    if (!summary_.filter) {
      summary_.instructions = 0;
      return;
    }
    *summary_.filter += *pass.filter;
    summary_.instructions += pass.instructions;
  }

  void leave(MixedProgram& program) {
    for (const auto& [own, mixed] : program.spaces) {
      departures_.push_back({EventKind::kProcessEnd, mixed});
    }
    program.reader.reset();
    program.block = {};
  }

  SpaceId space_in_mix(MixedProgram& program, SpaceId own) {
    const auto [entry, is_new] = program.spaces.try_emplace(own, SpaceId{spaces_});
    if (is_new && spaces_++ == kMaxSpaces) {
      throw Error("the mix has more than {} address spaces", kMaxSpaces);
    }
    return entry->second;
  }

  std::vector<MixedProgram> programs_;
  TraceHeader header_;
  TraceSummary summary_{.filter = FilterTotals{}};
  std::uint64_t slice_;
  std::uint64_t slice_left_;
  std::size_t turn_ = 0;
  std::uint64_t now_ = 0;
  std::uint64_t next_change_ = 0;  // the next start or end
  std::uint32_t spaces_ = 0;
  std::vector<Event> departures_;  // held back until an access follows
};

}  // namespace

void require_schedulable(const MixOptions& options) {
  if (options.parts.empty()) throw UsageError("a mix needs at least one trace");
  if (options.slice == 0) throw UsageError("a time slice must be at least 1 access");
  for (const MixPart& part : options.parts) {
    if (part.end.value_or(kNeverInMix) <= part.start) {
      throw UsageError("{}: its end must come after its start, {}", part.name, part.start);
    }
    if (part.loop && !part.end) throw UsageError("{}: a trace that loops needs an end", part.name);
  }
}

std::unique_ptr<TraceReader> mix_traces(MixOptions options) {
  require_schedulable(options);
  return std::make_unique<Mixer>(std::move(options));
}

}  // namespace pagegrind
