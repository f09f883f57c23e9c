// CAR with temporal filtering: two references close together do not yet make a page one of
// long-term use. Amortised constant time.

#include <algorithm>

#include "sim/policy/parts/adaptive_lists.h"
#include "sim/policy/parts/hit_records.h"

namespace pagegrind {

class Cart : public AdaptiveLists<PageList> {
 public:
  static constexpr About kAbout{
      .name = "cart",
      .idea = "CAR that keeps a page for the long term only if its references lie well apart",
      .citation = "Bansal and Modha 2004"};

  using AdaptiveLists::AdaptiveLists;

  void on_hit(Reference reference) { referenced_.set(reference.page); }
  ReferenceBits& hit_record() { return referenced_; }

  PageId evict(Reference incoming) {
    sweep_t2();
    sweep_t1();
    const PageId victim = length(t1_) >= std::max<Count>(1, p_) ? evict_from_t1() : evict_from_t2();
    if (!long_term_[victim]) --short_pages_;
    if (!is_ghost(incoming.page) && length(b1_) + length(b2_) == c_ + 1) {
      (length(b1_) > std::max<Count>(0, q_) || b2_.empty() ? b1_ : b2_).pop_front();
    }
    return victim;
  }

  void on_load(Reference reference) {
    const PageId page = reference.page;
    referenced_.clear(page);
    long_term_[page] = is_ghost(page);
    if (b1_.contains(page)) {
      p_ = std::min(c_, p_ + std::max<Count>(1, short_pages_ / length(b1_)));
      b1_.remove(page);
      t1_.push_back(page);
    } else if (b2_.contains(page)) {
      p_ = std::max<Count>(0, p_ - std::max<Count>(1, long_pages() / length(b2_)));
      b2_.remove(page);
      t1_.push_back(page);
      raise_q();
    } else {
      ++short_pages_;
      t1_.push_back(page);
    }
  }

  void on_unmap(PageId page) {
    if (t1_.contains(page) && !long_term_[page]) --short_pages_;
    AdaptiveLists::on_unmap(page);
  }

  State state() const { return {{"p", static_cast<double>(p_)}, {"q", static_cast<double>(q_)}}; }

 private:
  using Count = std::int64_t;  // signed, since q can be stepped below 0

  static Count length(const PageList& list) { return static_cast<Count>(list.size()); }
  Count long_pages() const { return length(t1_) + length(t2_) - short_pages_; }

  void raise_q() {
    if (long_pages() + length(b2_) >= c_) q_ = std::min(q_ + 1, 2 * c_ - length(t1_));
  }

  void sweep_t2() {
    while (!t2_.empty() && referenced_.take(t2_.front())) {
      t2_.pass_front_to(t1_);
      raise_q();
    }
  }

  void sweep_t1() {
    while (!t1_.empty()) {
      const PageId head = t1_.front();
      if (referenced_.take(head)) {
        t1_.rotate();
        if (long_term_[head] || length(t1_) < std::min(p_ + 1, length(b1_))) continue;
        long_term_[head] = true;
        --short_pages_;
      } else if (long_term_[head]) {
        t1_.pass_front_to(t2_);
        q_ = std::max(q_ - 1, c_ - length(t1_));
      } else {
        return;
      }
    }
  }

  Count c_ = static_cast<Count>(frames().count);
  Count p_ = 0;            // the target size of T1
  Count q_ = 0;            // the target size of B1
  Count short_pages_ = 0;  // all are in T1
  ReferenceBits referenced_{maps()};
  PageMap<bool> long_term_{maps()};
};

template const PolicyInfo& policy_info<Cart>();

}  // namespace pagegrind
