// What decides which pages leave Linux's machine: one of the kernel's own two algorithms, or any
// other policy in their place.
#pragma once

#include <functional>
#include <memory>

#include "sim/engine/series.h"
#include "sim/linux/folio.h"

namespace pagegrind::mm {

// How a page came into memory.
struct Arrival {
  bool in_fault = false;    // of a mapping whose use is not advised to be sequential or random
  bool is_refault = false;  // it was evicted before, and has been read back
  Eighths stored = 0;       // by the access that it came for
};

class Reclaimer {
 public:
  virtual ~Reclaimer() = default;

  // The page is in memory, and may be reclaimed from now on.
  virtual void add(PageId page, Arrival arrival) = 0;
  // It may no longer be: it was freed, dropped or locked.
  virtual void remove(PageId page) = 0;
  // The page no longer exists, and its id will be given out again.
  virtual void forget(PageId /*page*/) {}
  // The limit is reached. Frees some pages if it can.
  virtual void reclaim() = 0;

  // What the kernel learns without page tables: the page was used by read(), say.
  virtual void mark_accessed(PageId /*page*/) {}
  // The program has advised that it is done with the page.
  virtual void deactivate(PageId /*page*/) {}
  // The write that reclaim waited for has ended.
  virtual void on_written(PageId /*page*/) {}

  // The kernel's algorithms read accessed bits. Other policies are told of every hit instead.
  virtual bool wants_hits() const { return false; }
  virtual void on_hit(PageId /*page*/, Eighths /*stored*/) {}

  virtual State state() const { return {}; }
};

class Cgroup;
using ReclaimerMaker = std::function<std::unique_ptr<Reclaimer>(Cgroup&)>;

}  // namespace pagegrind::mm
