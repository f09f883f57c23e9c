// SIEVE: like CLOCK, but spared pages stay where they are and new ones join at the far end, so the
// hand soon reaches a page that is used only once. Amortised constant time.

#include "sim/policy/parts/hit_records.h"
#include "sim/policy/parts/page_list.h"
#include "sim/policy/policy.h"

namespace pagegrind {

class Sieve : public Policy {
 public:
  static constexpr About kAbout{
      .name = "sieve",
      .idea = "Sweep a FIFO queue from old to new, sparing in place the pages that were hit",
      .citation = "Zhang, Yang, Yue, Vigfusson and Rashmi 2024"};

  using Policy::Policy;

  void on_hit(Reference reference) { visited_.set(reference.page); }
  ReferenceBits& hit_record() { return visited_; }

  void on_load(Reference reference) {
    visited_.clear(reference.page);
    queue_.push_back(reference.page);
  }

  PageId evict(Reference /*incoming*/) {
    PageId page = hand_ == kNoPage ? queue_.front() : hand_;
    while (visited_.take(page)) page = queue_.after_in_ring(page);
    hand_ = queue_.after(page);
    queue_.remove(page);
    return page;
  }

  void on_unmap(PageId page) {
    if (page == hand_) hand_ = queue_.after(page);
    queue_.erase(page);
  }

 private:
  PageLinks links_{maps()};
  PageList queue_{links_};
  ReferenceBits visited_{maps()};
  PageId hand_ = kNoPage;  // where the next sweep starts, if not at the oldest
};

template const PolicyInfo& policy_info<Sieve>();

}  // namespace pagegrind
