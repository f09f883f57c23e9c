#include "sim/sweep/spool.h"

#include "sim/io/console.h"
#include "sim/pager/foresight.h"

namespace pagegrind {
namespace {

// Turns ticks into distances ahead, which are small and compress well.
void to_distances(std::vector<Tick>& ticks, Tick start) {
  for (Tick& tick : ticks) {
    tick = tick == kNever ? 0 : tick - start;
    ++start;
  }
}

void from_distances(std::vector<Tick>& ticks, Tick start) {
  for (Tick& tick : ticks) {
    tick = tick == 0 ? kNever : tick + start;
    ++start;
  }
}

}  // namespace

void Spool::append(const Chunk& chunk) {
  entries_.push_back(
      {chunk.start, chunk.writes, store_.write(chunk.references), store_.write(chunk.unmaps)});
  footprint_ = chunk.footprint;
}

void Spool::look_ahead(Foresight wanted) {
  if (wanted == Foresight::kNone) return;
  Progress progress("looking ahead");
  BackwardScan scan(footprint_, wanted);
  Chunk chunk;
  std::uint64_t references = 0;
  for (std::size_t done = 1; done <= size(); ++done) {
    Entry& entry = entries_[size() - done];
    read(size() - done, Foresight::kNone, chunk);
    scan.annotate(chunk);
    to_distances(chunk.next_use, chunk.start);
    to_distances(chunk.next_alike, chunk.start);
    entry.next_use = store_.write(chunk.next_use);
    entry.next_alike = store_.write(chunk.next_alike);
    references += chunk.references.size();
    progress.update(references, "references",
                    static_cast<double>(done) / static_cast<double>(size()));
  }
}

void Spool::read(std::size_t index, Foresight wanted, Chunk& chunk) {
  const Entry& entry = entries_[index];
  chunk.start = entry.start;
  chunk.writes = entry.writes;
  chunk.footprint = footprint_;
  store_.read(entry.references, chunk.references);
  store_.read(entry.unmaps, chunk.unmaps);
  if (wanted >= Foresight::kNextUse) {
    store_.read(entry.next_use, chunk.next_use);
    from_distances(chunk.next_use, chunk.start);
  }
  if (wanted >= Foresight::kNextAlike) {
    store_.read(entry.next_alike, chunk.next_alike);
    from_distances(chunk.next_alike, chunk.start);
  }
}

}  // namespace pagegrind
