// The machine's clock, and the writes that are under way. Time matters to the counts in two ways:
// a page is not free until its write has ended, and some of the kernel's work runs on timers.
#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>

#include "sim/base/units.h"
#include "sim/device/device.h"

namespace pagegrind::mm {

class Timeline {
 public:
  explicit Timeline(double instruction_ns) : instruction_ns_(instruction_ns) {}

  double now_ns() const { return running_ns_ + delay_ns_; }
  void run_until(double instructions) { running_ns_ = instructions * instruction_ns_; }
  // Time in the kernel, or spent waiting.
  void delay(double ns) { delay_ns_ += ns; }
  void wait_for_read(const PageTimes& times, Pages pages) {
    delay(times.first_read_ns + static_cast<double>(pages.count - 1) * times.next_read_ns);
  }

  // The block layer holds writes back until it has a batch of them, or until submit().
  void write(PageId page, const PageTimes& times) {
    writes_.push_back({page, times.write_ns});
    if (writes_.size() - submitted_ == kPluggedWrites) submit();
  }

  void submit() {
    for (; submitted_ < writes_.size(); ++submitted_) writes_[submitted_].end_ns += now_ns();
  }

  void wait_for_writes() {
    submit();
    for (const Write& write : writes_) delay(std::max(0.0, write.end_ns - now_ns()) + 1);
  }

  // kNoPage if no further write has ended.
  PageId next_written() {
    if (submitted_ == 0 || writes_.front().end_ns > now_ns()) return kNoPage;
    const PageId page = writes_.front().page;
    writes_.pop_front();
    --submitted_;
    return page;
  }

 private:
  static constexpr std::size_t kPluggedWrites = 32;

  struct Write {
    PageId page;
    double end_ns;  // from the time of submission, until it is submitted
  };

  double instruction_ns_;
  double running_ns_ = 0;
  double delay_ns_ = 0;
  std::deque<Write> writes_;
  std::size_t submitted_ = 0;
};

}  // namespace pagegrind::mm
