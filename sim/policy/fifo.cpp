// First in, first out. Amortised constant time.

#include "sim/policy/parts/hit_records.h"
#include "sim/policy/parts/page_queue.h"
#include "sim/policy/policy.h"

namespace pagegrind {

class Fifo : public Policy {
 public:
  static constexpr About kAbout{
      .name = "fifo", .idea = "Evict the page that was loaded first", .citation = "Belady 1966"};

  using Policy::Policy;

  void on_load(Reference reference) { queue_.push_back(reference.page); }
  PageId evict(Reference /*incoming*/) { return queue_.pop_front(); }
  void on_unmap(PageId page) {
    if (memory().is_resident(page)) queue_.remove(page);
  }
  NoHitRecord& hit_record() { return hits_; }

 private:
  PageQueue queue_{maps()};
  NoHitRecord hits_;
};

template const PolicyInfo& policy_info<Fifo>();

}  // namespace pagegrind
