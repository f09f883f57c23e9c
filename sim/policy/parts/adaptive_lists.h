// The four lists of ARC, CAR and CART, named as in their papers. T1 and T2 hold the resident pages;
// B1 and B2 hold ghosts of the pages that each of those has evicted.
#pragma once

#include <cstdint>

#include "sim/policy/parts/page_list.h"
#include "sim/policy/policy.h"

namespace pagegrind {

template <class T2>
class AdaptiveLists : public Policy {
 public:
  using Policy::Policy;

  void on_unmap(PageId page) {
    for (PageList* list : {&t1_, &b1_, &b2_}) list->erase(page);
    t2_.erase(page);
  }

 protected:
  bool is_ghost(PageId page) const { return b1_.contains(page) || b2_.contains(page); }

  // Keeps T1 with B1 within the size of memory, and all four within twice that.
  void make_room_for_new_page() {
    const std::uint64_t seen_once = t1_.size() + b1_.size();
    if (seen_once == frames().count) {
      b1_.pop_front();
    } else if (seen_once + t2_.size() + b2_.size() == 2 * frames().count) {
      b2_.pop_front();
    }
  }

  PageId evict_from_t1() { return t1_.pass_front_to(b1_); }
  PageId evict_from_t2() { return t2_.pass_front_to(b2_); }

  PageLinks links_{maps()};
  PageList t1_{links_};
  T2 t2_{links_};
  PageList b1_{links_};
  PageList b2_{links_};
};

}  // namespace pagegrind
