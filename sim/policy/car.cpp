// CLOCK with adaptive replacement: ARC's balance of recency (T1) and frequency (T2), kept with
// reference bits alone. Amortised constant time.

#include <algorithm>

#include "sim/policy/parts/adaptive_lists.h"
#include "sim/policy/parts/hit_records.h"

namespace pagegrind {

class Car : public AdaptiveLists<PageList> {
 public:
  static constexpr About kAbout{
      .name = "car",
      .idea = "Two clocks, for pages seen once and seen again, sized by hits on their ghosts",
      .citation = "Bansal and Modha 2004"};

  using AdaptiveLists::AdaptiveLists;

  void on_hit(Reference reference) { referenced_.set(reference.page); }
  ReferenceBits& hit_record() { return referenced_; }

  PageId evict(Reference /*incoming*/) {
    for (;;) {
      const bool from_t1 = t1_.size() >= std::max<std::uint64_t>(1, p_);
      PageList& clock = from_t1 ? t1_ : t2_;
      if (!referenced_.take(clock.front())) {
        return from_t1 ? evict_from_t1() : evict_from_t2();
      }
      clock.pass_front_to(t2_);
    }
  }

  void on_load(Reference reference) {
    const PageId page = reference.page;
    referenced_.clear(page);
    if (b1_.contains(page)) {
      p_ = std::min(frames().count, p_ + step(b2_, b1_));
      b1_.remove(page);
      t2_.push_back(page);
    } else if (b2_.contains(page)) {
      p_ -= std::min(p_, step(b1_, b2_));
      b2_.remove(page);
      t2_.push_back(page);
    } else {
      make_room_for_new_page();
      t1_.push_back(page);
    }
  }

  State state() const { return {{"p", static_cast<double>(p_)}}; }

 private:
  static std::uint64_t step(const PageList& other, const PageList& hit) {
    return std::max<std::uint64_t>(1, other.size() / hit.size());
  }

  std::uint64_t p_ = 0;  // the target size of T1
  ReferenceBits referenced_{maps()};
};

template const PolicyInfo& policy_info<Car>();

}  // namespace pagegrind
