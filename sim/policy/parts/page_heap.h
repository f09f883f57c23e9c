// Pages ordered by a key, least first, where any page's key can change in logarithmic time.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "sim/base/require.h"
#include "sim/engine/page_map.h"

namespace pagegrind {

template <class Key>
class PageHeap {
 public:
  explicit PageHeap(PageMaps& maps) : places_(maps) {}

  std::uint64_t size() const { return entries_.size(); }
  bool empty() const { return entries_.empty(); }
  bool contains(PageId page) const { return places_[page].index != kAbsent; }
  PageId top() const {
    PAGEGRIND_REQUIRE(!empty(), "took a page from an empty heap");
    return entries_.front().page;
  }
  const Key& key_of(PageId page) const { return entries_[place_of(page)].key; }

  void push(PageId page, Key key) {
    PAGEGRIND_REQUIRE(!contains(page), "added a page to a heap that holds it");
    entries_.push_back({key, page});
    settle(entries_.size() - 1, {key, page});
  }

  void update(PageId page, Key key) { settle(place_of(page), {key, page}); }

  // Pushes or updates.
  void set(PageId page, Key key) { contains(page) ? update(page, key) : push(page, key); }

  // Removes the page if it is here.
  void erase(PageId page) {
    if (!contains(page)) return;
    const std::size_t hole = places_[page].index;
    const Entry last = entries_.back();
    entries_.pop_back();
    if (hole < entries_.size()) settle(hole, last);
    places_[page] = {};
  }

  PageId pop() {
    const PageId page = top();
    erase(page);
    return page;
  }

  // Pops and pushes at the cost of one, or of none if the new key is the least.
  PageId replace_top(PageId page, Key key) {
    const PageId replaced = top();
    places_[replaced] = {};
    settle(0, {key, page});
    return replaced;
  }

  // Makes top() right where keys rise without the heap being told, which keeps hits cheap.
  // Amortised, each rise costs at most one update.
  template <class CurrentKey>
  void catch_up(CurrentKey current_key) {
    while (entries_.front().key < current_key(top())) settle(0, {current_key(top()), top()});
  }

 private:
  static constexpr std::uint32_t kAbsent = UINT32_MAX;
  // Half the depth of a binary heap, and siblings share a cache line.
  static constexpr std::size_t kChildren = 4;

  struct Entry {
    Key key;
    PageId page;
  };
  struct Place {
    std::uint32_t index = kAbsent;
  };

  std::size_t place_of(PageId page) const {
    PAGEGRIND_REQUIRE(contains(page), "looked for a page in a heap that does not hold it");
    return places_[page].index;
  }

  // Moves the hole up or down to where the entry belongs, and fills it.
  void settle(std::size_t hole, Entry entry) {
    while (hole > 0 && entry.key < entries_[(hole - 1) / kChildren].key) {
      put(hole, entries_[(hole - 1) / kChildren]);
      hole = (hole - 1) / kChildren;
    }
    for (std::size_t first = 0; (first = hole * kChildren + 1) < entries_.size();) {
      std::size_t least = first;
      const std::size_t end = std::min(first + kChildren, entries_.size());
      for (std::size_t child = first + 1; child < end; ++child) {
        least = entries_[child].key < entries_[least].key ? child : least;
      }
      if (!(entries_[least].key < entry.key)) break;
      put(hole, entries_[least]);
      hole = least;
    }
    put(hole, entry);
  }

  void put(std::size_t index, Entry entry) {
    entries_[index] = entry;
    places_[entry.page].index = static_cast<std::uint32_t>(index);
  }

  std::vector<Entry> entries_;
  PageMap<Place> places_;
};

}  // namespace pagegrind
