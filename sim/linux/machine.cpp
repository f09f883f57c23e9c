#include "sim/linux/machine.h"

#include <algorithm>
#include <optional>

#include "sim/linux/processes.h"
#include "sim/linux/profiler.h"
#include "sim/linux/tlb.h"
#include "sim/settings/memory_size.h"

namespace pagegrind::mm {
namespace {

// How many instructions the program has run at a reference, between the trace's readings.
class InstructionClock {
 public:
  void begin(const Chunk& chunk) {
    last_ = {0, at_chunks_end_};
    ahead_ = chunk.milestones;
    if (!ahead_.empty()) at_chunks_end_ = ahead_.back().instructions;
  }

  std::uint64_t at_chunks_end() const { return at_chunks_end_; }

  // Positions must not go back.
  double at(std::size_t position) {
    for (; !ahead_.empty() && ahead_.front().position <= position; ahead_ = ahead_.subspan(1)) {
      last_ = ahead_.front();
    }
    const auto before = static_cast<double>(last_.instructions);
    if (ahead_.empty()) return before;
    const double share = static_cast<double>(position - last_.position) /
                         static_cast<double>(ahead_.front().position - last_.position);
    return before +
           share * std::max(0.0, static_cast<double>(ahead_.front().instructions) - before);
  }

 private:
  Milestone last_{};
  std::span<const Milestone> ahead_;
  std::uint64_t at_chunks_end_ = 0;
};

class Machine final : public Simulation {
 public:
  Machine(const Setup& setup, const ReclaimerMaker& make_reclaimer)
      : Simulation(setup),
        cgroup_(setup, make_reclaimer),
        wants_hits_(cgroup_.reclaimer().wants_hits()),
        subpage_shift_(std::countr_zero(setup.settings.subpage_size.count)) {
    if (setup.frames >= kMaxFrames) profiler_.emplace(cgroup_, processes_);
  }

  void listen(Listener* listener) override {
    Simulation::listen(listener);
    cgroup_.ledger.listen(listener);
  }

  Counters counters() const override {
    Counters totals = cgroup_.ledger.totals();
    totals.references = references() - std::min(references(), unserved_references_);
    totals.writes = writes() - std::min(writes(), unserved_writes_);
    return totals;
  }

 protected:
  void begin(const Chunk& chunk) override {
    instructions_.begin(chunk);
    if (has_kernel_events_ && !chunk.is_kernels_view) become_anonymous();
  }

  void serve(const Chunk& chunk, std::size_t begin, std::size_t end) override {
    if (!cgroup_.ledger.is_killed()) {
      const bool is_plain = has_kernel_events_ && !wants_hits_ && !profiler_;
      begin = is_plain ? serve_as<true>(chunk, begin, end) : serve_as<false>(chunk, begin, end);
    }
    const auto unserved = std::span(chunk.references).subspan(begin, end - begin);
    unserved_references_ += unserved.size();
    unserved_writes_ += std::ranges::count_if(unserved, &Reference::is_write);
  }

  void unmap(PageId page) override {
    if (has_kernel_events_ || cgroup_.ledger.is_killed()) return;
    const Address address = Address{index_of(page)} << kPageBits;
    if (const PageTable* table = processes_[{}].memory->table_at(address)) {
      cgroup_.clear(table->id_of(address));
    }
  }

  void apply(const PlacedEvent& placed) override {
    if (!has_kernel_events_ || cgroup_.ledger.is_killed()) return;
    cgroup_.timeline.run_until(instructions_.at(placed.position));
    processes_.apply(placed.event);
    if (placed.event.kind == EventKind::kProcessEnd || placed.event.kind == EventKind::kFork) {
      running_ = kNobody;
    }
  }

  void reset_counters() override {
    cgroup_.ledger.reset();
    unserved_references_ = unserved_writes_ = 0;
  }

  State state() const override {
    const Usage& usage = cgroup_.usage();
    State state = {{"anonymous", static_cast<double>(usage.anonymous)},
                   {"mapped_files", static_cast<double>(usage.mapped_files)},
                   {"page_cache", static_cast<double>(usage.page_cache)},
                   {"shared", static_cast<double>(usage.shared)}};
    for (const StateValue& value : cgroup_.reclaimer().state()) state.push_back(value);
    return state;
  }

  void complete(Measurement& measured) const override {
    // The flusher writes these sooner or later.
    measured.counters.file_writes += cgroup_.dirty_file_pages().count;
    measured.counters.dirty_at_end = std::ranges::count_if(
        cgroup_.folios.all(),
        [](const Folio& folio) { return folio.dirty != 0 && folio.is_swap_backed(); });
    if (profiler_) measured.usage = profiler_->profile(instructions_.at_chunks_end());
    measured.usage.at_peak = cgroup_.usage_at_peak();
  }

 private:
  static constexpr SpaceId kNobody{UINT32_MAX};

  // Such a trace becomes one anonymous mapping, with the pages in the order of their ids.
  void become_anonymous() {
    has_kernel_events_ = false;
    faults_.do_without_zero_page();
    processes_.apply({.kind = EventKind::kMap,
                      .length = kPageSize * (std::uint64_t{1} << 32),
                      .flags = MapFlags::kRead | MapFlags::kWrite});
  }

  Touch touch_of(Reference reference) const {
    Touch touch{Address{index_of(reference.page)} << kPageBits};
    if (!reference.is_write()) return touch;
    touch.dirty_eighths = eighths_between(Address{reference.dirty_begin} << subpage_shift_,
                                          (Address{reference.dirty_end} << subpage_shift_) - 1);
    return touch;
  }

  // Returns where it stopped, which is early if the program is killed.
  template <bool kPlain>
  std::size_t serve_as(const Chunk& chunk, std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      const Touch touch =
          kPlain || has_kernel_events_ ? chunk.origins[i] : touch_of(chunk.references[i]);
      if (touch.space != running_) [[unlikely]] {
        switch_to(touch.space);
      }
      const std::uint64_t absent_before = kPlain ? 0 : cgroup_.ledger.counters.faults;
      const Pte* pte = translate(touch);
      if (pte == nullptr) [[unlikely]] {
        cgroup_.timeline.run_until(instructions_.at(i));
        const PteId id = faults_.serve(*memory_, touch.address, touch.dirty_eighths);
        tlb_.misses(touch.address, id);
        pte = &cgroup_.tables[id];
        if (cgroup_.ledger.is_killed()) return i + 1;
      }
      if (kPlain) continue;
      if (pte->page != kNoPage) {
        on_use(pte->page, touch.dirty_eighths, cgroup_.ledger.counters.faults == absent_before);
      }
      if (profiler_ && profiler_->tick()) {
        profiler_->sample(static_cast<std::uint64_t>(instructions_.at(i)));
      }
    }
    return end;
  }

  // The processor's part. Null if it needs the kernel.
  const Pte* translate(const Touch& touch) {
    PageTable* table = memory_->table_at(touch.address);
    if (table == nullptr) return nullptr;
    Pte& pte = table->entries[PageTable::slot_of(touch.address)];
    const std::uint8_t needed = touch.dirty_eighths != 0 ? Pte::kDirty : Pte::kPresent;
    if (!pte.has(needed)) return nullptr;
    pte.set(tlb_.misses(touch.address, table->id_of(touch.address)) ? Pte::kAccessed : 0);
    pte.stored |= touch.dirty_eighths;
    return &pte;
  }

  void switch_to(SpaceId space) {
    running_ = space;
    memory_ = processes_[space].memory.get();
    memory_->has_run = true;
    tlb_.flush();
  }

  void on_use(PageId page, Eighths stored, bool is_hit) {
    if (profiler_) profiler_->on_use(page, !is_hit);
    if (wants_hits_ && is_hit) cgroup_.reclaimer().on_hit(page, stored);
  }

  Cgroup cgroup_;
  PageCache page_cache_{
      cgroup_, [this](PageId page, Eighths stored, bool is_hit) { on_use(page, stored, is_hit); }};
  Faults faults_{cgroup_, page_cache_};
  Processes processes_{cgroup_, page_cache_, faults_};
  std::optional<Profiler> profiler_;
  InstructionClock instructions_;
  Tlb tlb_;
  SpaceId running_ = kNobody;
  VirtualMemory* memory_ = nullptr;  // of the running process
  bool has_kernel_events_ = true;
  bool wants_hits_;
  int subpage_shift_;
  // Those that came after the program was killed.
  std::uint64_t unserved_references_ = 0;
  std::uint64_t unserved_writes_ = 0;
};

}  // namespace

std::unique_ptr<Simulation> make_machine(const Setup& setup, const ReclaimerMaker& make_reclaimer) {
  return std::make_unique<Machine>(setup, make_reclaimer);
}

}  // namespace pagegrind::mm
