// A queue of pages, oldest first, with constant-time removal anywhere. It also serves as a clock:
// the front is under the hand.
#pragma once

#include <cstdint>

#include "sim/base/require.h"
#include "sim/engine/page_map.h"

namespace pagegrind {

// The storage of some lists. A page is in at most one of the lists that share it.
class PageLinks {
 public:
  explicit PageLinks(PageMaps& maps) : links_(maps), owners_(maps) {}

 private:
  friend class PageList;
  friend class PageSet;
  enum class Owner : std::uint8_t { kNone };
  struct Link {
    PageId previous;
    PageId next;
  };

  PageMap<Link> links_;
  PageMap<Owner> owners_;
  std::uint8_t lists_ = 0;
};

class PageList {
 public:
  explicit PageList(PageLinks& storage) : storage_(storage), id_{++storage.lists_} {}
  PageList(const PageList&) = delete;

  std::uint64_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  bool contains(PageId page) const { return storage_.owners_[page] == id_; }

  // Each is kNoPage where there is none.
  PageId front() const { return front_; }
  PageId back() const { return back_; }
  PageId after(PageId page) const { return page == back_ ? kNoPage : link(page).next; }
  PageId before(PageId page) const { return page == front_ ? kNoPage : link(page).previous; }

  // The front follows the back.
  PageId after_in_ring(PageId page) const { return page == back_ ? front_ : link(page).next; }

  void push_back(PageId page) {
    PAGEGRIND_REQUIRE(storage_.owners_[page] == PageLinks::Owner::kNone,
                      "added a page to a list while it was in one");
    storage_.owners_[page] = id_;
    if (size_++ == 0) [[unlikely]] {
      front_ = back_ = page;
    } else {
      append(page);
    }
  }

  void push_front(PageId page) {
    push_back(page);
    rotate_to(page);
  }

  void remove(PageId page) {
    PAGEGRIND_REQUIRE(contains(page), "removed a page from a list that does not hold it");
    storage_.owners_[page] = PageLinks::Owner::kNone;
    if (--size_ == 0) [[unlikely]] {
      front_ = back_ = kNoPage;
    } else if (page == front_) {
      front_ = link(page).next;
    } else if (page == back_) {
      back_ = link(page).previous;
    } else {
      join(link(page).previous, link(page).next);
    }
  }

  // Removes the page if it is here, and says whether it was.
  bool erase(PageId page) {
    if (!contains(page)) return false;
    remove(page);
    return true;
  }

  PageId pop_front() {
    PAGEGRIND_REQUIRE(!empty(), "took a page from an empty list");
    const PageId page = front_;
    remove(page);
    return page;
  }

  // Moves the front to the back of a list that shares this one's storage, and returns it.
  PageId pass_front_to(PageList& other) {
    const PageId page = pop_front();
    other.push_back(page);
    return page;
  }

  // Moves the front to the back.
  void rotate() {
    append(front_);
    front_ = link(back_).next;
  }

  // Rotates until the page is the front.
  void rotate_to(PageId page) {
    join(back_, front_);
    front_ = page;
    back_ = link(page).previous;
  }

  void move_to_back(PageId page) {
    PAGEGRIND_REQUIRE(contains(page), "moved a page in a list that does not hold it");
    if (page == back_) return;
    if (page == front_) return rotate();
    join(link(page).previous, link(page).next);
    append(page);
  }

 private:
  // The links that point out of the two ends are left stale, which spares stores.
  PageLinks::Link& link(PageId page) const { return storage_.links_[page]; }

  void join(PageId first, PageId second) {
    link(first).next = second;
    link(second).previous = first;
  }

  void append(PageId page) {
    join(back_, page);
    back_ = page;
  }

  PageLinks& storage_;
  PageLinks::Owner id_;
  PageId front_ = kNoPage;
  PageId back_ = kNoPage;
  std::uint64_t size_ = 0;
};

// A list whose order nobody asks for, and which so spares the work on links.
class PageSet {
 public:
  explicit PageSet(PageLinks& storage) : storage_(storage), id_{++storage.lists_} {}
  PageSet(const PageSet&) = delete;

  std::uint64_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  bool contains(PageId page) const { return storage_.owners_[page] == id_; }

  void insert(PageId page) {
    PAGEGRIND_REQUIRE(storage_.owners_[page] == PageLinks::Owner::kNone,
                      "added a page to a set while it was in a list");
    storage_.owners_[page] = id_;
    ++size_;
  }

  // Removes the page if it is here, and says whether it was.
  bool erase(PageId page) {
    if (!contains(page)) return false;
    storage_.owners_[page] = PageLinks::Owner::kNone;
    --size_;
    return true;
  }

 private:
  PageLinks& storage_;
  PageLinks::Owner id_;
  std::uint64_t size_ = 0;
};

}  // namespace pagegrind
