// Tells opt and bound when each page is next used, without keeping the trace.
//
// Most next uses lie in the same chunk, where a backward scan finds them. All that the scan lacks
// is the first use after the chunk of each page in it. So one pass notes each page's first use in
// every chunk, those notes are read from last to first, and later passes scan one chunk at a time.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "sim/pager/foresight.h"
#include "sim/sweep/number_store.h"

namespace pagegrind {

class Lookahead {
 public:
  explicit Lookahead(Foresight level) : level_(level), at_start_(Pages{}, level) {}

  Foresight level() const { return level_; }

  // Is given every chunk, in order.
  void learn(const Chunk& chunk);
  // Call it after the last chunk.
  void look_back();
  // For one more pass: it is given the same chunks, and fills in their next uses.
  std::function<void(Chunk&)> annotator() const;

 private:
  // One chunk's lists, which have an entry for each slot of BackwardScan that the chunk uses.
  struct Notes {
    NumberStore::Place slots;
    NumberStore::Place first_within;  // kNever if the page is unmapped first
    NumberStore::Place first_after;
  };

  Foresight level_;
  NumberStore store_;
  std::vector<Notes> chunks_;
  std::vector<std::uint32_t> last_noted_;  // by slot: the number of a chunk, from 1
  Pages footprint_;
  BackwardScan at_start_;
};

}  // namespace pagegrind
