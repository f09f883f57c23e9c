// A range of frames that hands out its lowest free one.
#pragma once

#include <functional>
#include <queue>
#include <utility>
#include <vector>

#include "sim/base/units.h"

namespace pagegrind {

class FramePool {
 public:
  FramePool(FrameId first, Frames size) : first_unused_(first), free_(size) {}

  Frames free() const { return free_; }
  bool has_free() const { return free_.count != 0; }

  FrameId take() {
    --free_.count;
    if (returned_.empty())
      return std::exchange(first_unused_, FrameId{index_of(first_unused_) + 1});
    const FrameId frame = returned_.top();
    returned_.pop();
    return frame;
  }

  void give_back(FrameId frame) {
    ++free_.count;
    returned_.push(frame);
  }

 private:
  FrameId first_unused_;
  Frames free_;
  std::priority_queue<FrameId, std::vector<FrameId>, std::greater<>> returned_;
};

}  // namespace pagegrind
