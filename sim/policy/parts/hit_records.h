// What a policy keeps of its hits, in forms that do not depend on the size of memory. The lanes of
// a convoy (sim/papers/convoy.h) can therefore share one record, and a hit is noted once for all.
//
// A convoy calls join() before the first chunk, and note_in_every_lane() ahead of each reference.
// A policy that runs alone has a record to itself, as lane 0.
#pragma once

#include <array>
#include <bit>
#include <utility>

#include "sim/papers/lanes.h"
#include "sim/policy/parts/page_list.h"

namespace pagegrind {

// For a policy that takes no notice of hits.
struct NoHitRecord {
  void join(NoHitRecord& /*first*/, Lane /*lane*/) {}
  void note_in_every_lane(PageId /*page*/) {}
};

// A bit for each page. A policy must assign it when it loads the page.
class ReferenceBits {
 public:
  explicit ReferenceBits(PageMaps& maps) : own_(maps) {}

  void set(PageId page) { (*bits_)[page] |= lane_; }
  void clear(PageId page) { (*bits_)[page] &= static_cast<LaneSet>(~lane_); }
  // Clears the bit, and says whether it was set.
  bool take(PageId page) {
    const bool was_set = ((*bits_)[page] & lane_) != 0;
    clear(page);
    return was_set;
  }

  void join(ReferenceBits& first, Lane lane) {
    bits_ = &first.own_;
    lane_ = lane.bit();
  }
  void note_in_every_lane(PageId page) { own_[page] = static_cast<LaneSet>(~0U); }

 private:
  PageMap<LaneSet> own_;
  PageMap<LaneSet>* bits_ = &own_;
  LaneSet lane_ = Lane{}.bit();
};

// All pages in the order of their last use, whether or not they are still in memory. Each lane has
// a hand that rests on the last page that it has passed, so what it may evict lies ahead of it.
//
//   oldest   a   b   c   d   e   f   g   newest
//                ^           ^
//      a large memory       a small one, which holds f and g
class RecencyOrder {
 public:
  explicit RecencyOrder(PageMaps& maps) : own_(maps) {}

  // Makes the page the newest.
  void note(PageId page) { order_->note(page); }
  void forget(PageId page) { order_->forget(page); }

  // Moves the hand on to the oldest page that passes the test, and returns it. A page that the hand
  // has reached is not tested again until it has been used. Amortised constant time.
  template <class Test>
  PageId pass_oldest(Test is_candidate) {
    const PageList& pages = order_->pages;
    const PageId hand = order_->hands[lane_.index];
    PageId page = hand == kNoPage ? pages.front() : pages.after(hand);
    while (!is_candidate(page)) page = pages.after(page);
    order_->move_hand(lane_, page);
    return page;
  }

  void join(RecencyOrder& first, Lane lane) {
    order_ = &first.own_;
    lane_ = lane;
  }
  void note_in_every_lane(PageId page) { own_.note(page); }

 private:
  struct Order {
    explicit Order(PageMaps& maps) : links(maps), hands_on(maps) { hands.fill(kNoPage); }

    void note(PageId page) {
      if (!pages.contains(page)) [[unlikely]] {
        return pages.push_back(page);
      }
      lift_hands(page);
      pages.move_to_back(page);
    }

    void forget(PageId page) {
      lift_hands(page);
      pages.erase(page);
    }

    // The page is about to leave its place.
    void lift_hands(PageId page) {
      while (hands_on[page] != 0) [[unlikely]] {
          move_hand(Lane{static_cast<std::size_t>(std::countr_zero(hands_on[page]))},
                    pages.before(page));
        }
    }

    void move_hand(Lane lane, PageId page) {
      const PageId left = std::exchange(hands[lane.index], page);
      if (left != kNoPage) hands_on[left] &= static_cast<LaneSet>(~lane.bit());
      if (page != kNoPage) hands_on[page] |= lane.bit();
    }

    PageLinks links;
    PageList pages{links};
    std::array<PageId, kMaxLanes> hands;  // kNoPage is before the oldest
    PageMap<LaneSet> hands_on;
  };

  Order own_;
  Order* order_ = &own_;
  Lane lane_;
};

}  // namespace pagegrind
