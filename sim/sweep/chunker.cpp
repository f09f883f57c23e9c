#include "sim/sweep/chunker.h"

#include "sim/io/console.h"
#include "sim/io/error.h"

namespace pagegrind {

Chunker::Chunker(std::string name, TraceReader& reader, const Settings& settings, bool for_listener)
    : reader_(reader),
      pager_(settings, {.page_numbers = reader.header().page_numbers,
                        .has_touches = reader.header().detail >= Detail::kKernel,
                        .keep_origins = for_listener}),
      workload_{.trace = std::move(name)},
      lacks_kernel_events_(settings.model.is_linux && reader.header().detail < Detail::kKernel) {
  paging_in(workload_) = paging_of(settings);
  if (settings.model.is_linux) reader.ask_for(Detail::kKernel);
  if (for_listener) reader.ask_for(Detail::kSites);
}

bool Chunker::read(Chunk& chunk) {
  chunk.advance();
  chunk.start = workload_.references;
  chunk.footprint = workload_.footprint;
  while (!ended_ && !chunk.full()) ended_ = !add_next(chunk);

  workload_.references += chunk.references.size();
  workload_.writes += chunk.writes;
  workload_.footprint = chunk.footprint;
  if (chunk.footprint > kMaxFootprint) {
    throw Error("{}: over {} pages are alive at once, which is the limit; try a larger --page-size",
                workload_.trace, grouped(kMaxFootprint.count));
  }
  return !chunk.empty();
}

bool Chunker::add_next(Chunk& chunk) {
  if (left_.ended) {
    if (!reader_.read(block_)) return false;
    left_ = {block_.accesses, block_.events,       block_.instructions,
             block_.touches,  block_.access_sites, block_.touch_sites};
  }
  pager_.add(left_, chunk);
  return true;
}

Workload Chunker::workload() const {
  if (workload_.references == 0) throw Error("{}: the trace has no references", workload_.trace);
  Workload whole = workload_;
  whole.trace_hash = hash_text(pager_.trace_hash());
  whole.header = reader_.header();
  whole.summary = reader_.summary();
  if (lacks_kernel_events_) {
    whole.summary.notes.emplace_back(
        "the trace has no kernel events, so all of it is replayed as anonymous memory");
  }
  return whole;
}

}  // namespace pagegrind
