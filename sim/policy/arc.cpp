// Adaptive replacement cache: LRU lists of the pages seen once (T1) and again (T2), and a target p
// for T1 that moves towards the list whose ghosts are hit. Amortised constant time.

#include <algorithm>

#include "sim/policy/parts/adaptive_lists.h"
#include "sim/policy/parts/hit_records.h"

namespace pagegrind {

class Arc : public AdaptiveLists<PageSet> {
 public:
  static constexpr About kAbout{
      .name = "arc",
      .idea = "Two LRU lists, for pages seen once and seen again, sized by hits on their ghosts",
      .citation = "Megiddo and Modha 2003"};

  using AdaptiveLists::AdaptiveLists;

  void on_hit(Reference reference) {
    recency_.note(reference.page);
    if (t1_.erase(reference.page)) t2_.insert(reference.page);
  }
  RecencyOrder& hit_record() { return recency_; }
  bool wants_hit(PageId page) const { return t1_.contains(page); }

  void on_fault(Reference reference) {
    if (b1_.contains(reference.page)) {
      p_ = std::min(static_cast<double>(frames()), p_ + step(b2_, b1_));
    } else if (b2_.contains(reference.page)) {
      p_ = std::max(0.0, p_ - step(b1_, b2_));
    }
  }

  PageId evict(Reference incoming) {
    const double t1 = length(t1_);
    const bool over_target = t1 > p_ || (t1 == p_ && b2_.contains(incoming.page));
    return t2_.empty() || (over_target && !t1_.empty()) ? evict_from_t1() : evict_oldest_of_t2();
  }

  void on_load(Reference reference) {
    recency_.note(reference.page);
    if (b1_.erase(reference.page) || b2_.erase(reference.page)) return t2_.insert(reference.page);
    make_room_for_new_page();
    t1_.push_back(reference.page);
  }

  void on_unmap(PageId page) {
    recency_.forget(page);
    AdaptiveLists::on_unmap(page);
  }

  State state() const { return {{"p", p_}}; }

 private:
  static double length(const PageList& list) { return static_cast<double>(list.size()); }
  static double step(const PageList& other, const PageList& hit) {
    return std::max(1.0, length(other) / length(hit));
  }

  PageId evict_oldest_of_t2() {
    const PageId victim = recency_.pass_oldest([&](PageId page) { return t2_.contains(page); });
    t2_.erase(victim);
    b2_.push_back(victim);
    return victim;
  }

  double p_ = 0;
  RecencyOrder recency_{maps()};  // gives T2 its order
};

template const PolicyInfo& policy_info<Arc>();

}  // namespace pagegrind
