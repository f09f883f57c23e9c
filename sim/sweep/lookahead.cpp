#include "sim/sweep/lookahead.h"

#include <algorithm>
#include <utility>

namespace pagegrind {

void Lookahead::learn(const Chunk& chunk) {
  footprint_ = chunk.footprint;
  last_noted_.resize(BackwardScan::kSlotsOfPage * footprint_.count);
  const auto number = static_cast<std::uint32_t>(chunks_.size() + 1);
  std::vector<std::uint64_t> slots;
  std::vector<Tick> firsts;
  const auto note_use = [&](PageId page, bool is_write, Tick tick) {
    const std::size_t slot = at_start_.slot_of(page, is_write);
    if (std::exchange(last_noted_[slot], number) == number) return;
    slots.push_back(slot);
    firsts.push_back(tick);
  };
  chunk.visit(
      [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) {
          note_use(chunk.references[i].page, chunk.references[i].is_write(), chunk.start + i);
        }
      },
      [&](PageId page) {
        note_use(page, false, kNever);
        note_use(page, true, kNever);
      });
  chunks_.push_back({.slots = store_.write(slots), .first_within = store_.write(firsts)});
}

void Lookahead::look_back() {
  last_noted_ = {};
  at_start_ = BackwardScan(footprint_, level_);
  std::for_each(chunks_.rbegin(), chunks_.rend(), [&](Notes& notes) {
    const std::vector<std::uint64_t> slots = store_.read(notes.slots);
    std::vector<Tick> ticks = store_.read(notes.first_within);
    for (std::size_t i = 0; i < slots.size(); ++i) std::swap(ticks[i], at_start_.next(slots[i]));
    notes.first_after = store_.write(ticks);
  });
}

std::function<void(Chunk&)> Lookahead::annotator() const {
  return [this, scan = at_start_, done = std::size_t{0}](Chunk& chunk) mutable {
    const Notes& notes = chunks_.at(done++);
    const std::vector<std::uint64_t> slots = store_.read(notes.slots);
    const std::vector<Tick> ticks = store_.read(notes.first_after);
    const auto stand_after_chunk = [&] {
      for (std::size_t i = 0; i < slots.size(); ++i) scan.next(slots[i]) = ticks[i];
    };
    stand_after_chunk();
    scan.annotate(chunk);
    stand_after_chunk();
  };
}

}  // namespace pagegrind
