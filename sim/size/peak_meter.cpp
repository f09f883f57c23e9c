#include "sim/size/peak_meter.h"

#include <algorithm>

#include "sim/policy/linux/unlimited.h"
#include "sim/size/request.h"
#include "sim/trace/detail.h"

namespace pagegrind {

PeakMeter::PeakMeter(TraceReader& source)
    : source_(source),
      settings_(parse_size_request({}).settings),
      pager_(settings_, {.has_touches = source.header().detail >= Detail::kKernel}),
      unlimited_(start_unlimited(settings_)) {
  source.ask_for(Detail::kKernel);
}

void PeakMeter::ask_for(Detail detail) {
  asked_ = std::max(asked_, detail);
  source_.ask_for(detail);
}

bool PeakMeter::read(TraceBlock& block) {
  if (!source_.read(block)) {
    feed_chunk();
    return false;
  }
  for (BlockView left{block.accesses, block.events, block.instructions, block.touches};
       !left.ended;) {
    pager_.add(left, chunk_);
    if (chunk_.full()) feed_chunk();
  }
  reduce_to(asked_, block);
  return true;
}

void PeakMeter::feed_chunk() {
  unlimited_->feed(chunk_);
  chunk_.advance();
}

}  // namespace pagegrind
