// A trace counts instructions only at the end of each block. This spreads them over its accesses.
#pragma once

#include <algorithm>
#include <cstdint>

namespace pagegrind {

class Pace {
 public:
  // The block ends after `instructions` in all, and has so many accesses that take time.
  void start_block(std::uint64_t instructions, std::uint64_t accesses) {
    end_ = instructions;
    left_ = accesses;
  }

  // The instructions up to the block's next such access, itself included. It is at least 1.
  std::uint64_t step() {
    const std::uint64_t ahead = end_ - std::min(end_, now_);
    const std::uint64_t step = std::max<std::uint64_t>(ahead / left_--, 1);
    now_ += step;
    return step;
  }

  // For an instruction that the writer made up.
  void add_one() { ++now_; }

  std::uint64_t now() const { return now_; }
  bool has_counts() const { return end_ > 0; }

 private:
  std::uint64_t end_ = 0;
  std::uint64_t left_ = 0;
  std::uint64_t now_ = 0;
};

}  // namespace pagegrind
