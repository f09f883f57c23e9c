// How an analysis watches a simulation. A simulation with no listener runs a loop that has none of
// these calls in it.
#pragma once

#include <cstddef>

#include "sim/pager/reference.h"

namespace pagegrind {

// Pages are named by the machine's own ids, which it gives out again after on_forget().
class Listener {
 public:
  virtual ~Listener() = default;

  // The causes. Each effect below follows from the latest of these.
  virtual void on_reference(const Chunk& /*chunk*/, std::size_t /*index*/) {}
  virtual void on_event(const Event& /*event*/) {}

  // The page was not in memory. One call for each that the column `faults` counts.
  virtual void on_fault(PageId /*page*/, bool /*first_touch*/) {}
  // On Linux's machine, a fault that had to wait for a device. One for each of `major_faults`.
  virtual void on_major_fault() {}
  // The page was clean, and will now have to be written before it leaves.
  virtual void on_dirty(PageId /*page*/) {}
  virtual void on_eviction(PageId /*page*/) {}
  // Bytes of the page go to swap, and add up to `written_bytes`. Unless they join an earlier write
  // of the page, as a merged late write-back can, they are also one of `dirty_evictions`.
  virtual void on_write(PageId /*page*/, Bytes /*bytes*/, bool /*joins_earlier*/) {}
  // The page no longer exists.
  virtual void on_forget(PageId /*page*/) {}
  // The warm-up is over, and the counts start again from zero.
  virtual void on_reset() {}
};

}  // namespace pagegrind
