// Works out when each page is next used, by reading a trace's chunks from last to first.
#pragma once

#include <vector>

#include "sim/pager/reference.h"

namespace pagegrind {

class BackwardScan {
 public:
  BackwardScan(Pages footprint, Foresight wanted) : next_(footprint.count), wanted_(wanted) {}

  // Fills the chunk's next_use, and its next_alike if that is wanted.
  void annotate(Chunk& chunk);

 private:
  struct Next {
    Tick read = kNever;
    Tick write = kNever;
  };

  std::vector<Next> next_;
  Foresight wanted_;
};

}  // namespace pagegrind
