#include "sim/sweep/lru/curve.h"

#include "sim/io/console.h"
#include "sim/sweep/broadcast.h"
#include "sim/sweep/chunker.h"
#include "sim/sweep/lru/dirty_levels.h"
#include "sim/sweep/lru/recency_stack.h"
#include "sim/sweep/plan.h"

namespace pagegrind {
namespace {

class AllLruSizes {
 public:
  void feed(const Chunk& chunk) {
    footprint_ = chunk.footprint;
    maps_.cover(footprint_);
    steps_.resize(footprint_.count + 1);
    chunk.visit(
        [&](std::size_t begin, std::size_t end) {
          for (std::size_t i = begin; i < end; ++i) serve(chunk.references[i]);
        },
        [&](PageId page) { end_life(page); });
  }

  std::vector<LruPoint> finish(Bytes subpage_size) {
    for (std::uint32_t page = 0; page < footprint_.count; ++page) end_life(PageId{page});
    std::vector<LruPoint> points;
    LruPoint point{.faults = references_};
    while (point.frames.count < footprint_.count) {
      const Step& step = steps_[++point.frames.count];
      point.faults -= step.hits;
      point.dirty_evictions += step.dirty_evictions;
      point.written_bytes += subpage_size * step.subpages;
      points.push_back(point);
    }
    return points;
  }

 private:
  // How the totals change from one frame fewer. A fall wraps around, and the sums come out right.
  struct Step {
    std::uint64_t hits = 0;
    std::uint64_t dirty_evictions = 0;
    std::uint64_t subpages = 0;
  };

  void serve(Reference reference) {
    ++references_;
    if (stack_.contains(reference.page)) ++steps_[charge_evictions(reference.page).count].hits;
    stack_.raise(reference.page);
    if (reference.is_write()) dirty_[reference.page].write(reference);
  }

  void end_life(PageId page) {
    if (!stack_.contains(page)) return;
    charge_evictions(page);
    stack_.remove(page);
    dirty_[page] = {};
  }

  // Those since the page's last use, at each size below its depth, which it returns.
  Frames charge_evictions(PageId page) {
    const Frames depth = stack_.depth(page);
    std::uint64_t first = 1;
    dirty_[page].sink(depth, [&](Frames level, std::uint64_t subpages) {
      steps_[level.count].subpages += subpages;
      steps_[depth.count].subpages -= subpages;
      steps_[level.count].dirty_evictions += first;
      steps_[depth.count].dirty_evictions -= std::exchange(first, 0);
    });
    return depth;
  }

  PageMaps maps_;
  RecencyStack stack_{maps_};
  PageMap<DirtyLevels> dirty_{maps_};
  std::vector<Step> steps_;  // by frames
  std::uint64_t references_ = 0;
  Pages footprint_;
};

}  // namespace

LruCurve lru_curve(const std::string& name, TraceReader& reader, const Settings& settings) {
  check_plan({.settings = settings}, reader.header());
  Chunker chunker(name, reader, settings, false);
  Progress progress("reading");
  AllLruSizes sizes;
  const ChunkConsumer consumer = [&](const Chunk& chunk) { sizes.feed(chunk); };
  const auto produce = [&](Chunk& chunk) {
    const bool more = chunker.read(chunk);
    progress.update(chunk.start, "references", reader.progress());
    return more;
  };
  broadcast(produce, {&consumer, 1}, available_processors());
  return {chunker.workload(), sizes.finish(settings.subpage_size)};
}

}  // namespace pagegrind
