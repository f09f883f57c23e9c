// Gives each live (address space, page number) a dense id, so that simulations index arrays.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <vector>

#include "sim/base/units.h"

namespace pagegrind {

using PageNumber = std::uint64_t;

class PageTable {
 public:
  struct Entry {
    PageNumber number;
    PageId page;
  };

  // Makes the page if it is new.
  PageId id_of(SpaceId space, PageNumber number) {
    Recent& recent = recent_[slot_of(space, number)];
    if (recent.number != number || recent.space != space) [[unlikely]] {
      recent = {number, space, find_or_make(space, number)};
    }
    return recent.page;
  }

  // Removes the pages from `first` to `last` inclusive, and returns them in rising order.
  std::vector<Entry> take(SpaceId space, PageNumber first, PageNumber last);
  // Puts a page that was taken at a new place, unless another is there.
  bool put(SpaceId space, Entry entry);
  // Lets the id of a page that was taken be given out again.
  void retire(PageId page) { retired_.push_back(page); }

  // The most pages alive at once.
  Pages footprint() const { return footprint_; }

 private:
  struct Recent {
    PageNumber number = 0;
    SpaceId space{UINT32_MAX};
    PageId page = kNoPage;
  };
  struct Scramble {
    std::size_t operator()(std::uint64_t key) const {
      const auto product = static_cast<__uint128_t>(key) * 0x9e3779b97f4a7c15;
      return static_cast<std::size_t>(product ^ (product >> 64));
    }
  };
  using Space = absl::flat_hash_map<PageNumber, PageId, Scramble>;

  static constexpr std::size_t kRecentSlots = 1U << 16;

  static std::size_t slot_of(SpaceId space, PageNumber number) {
    return (number + index_of(space) * std::uint64_t{25033}) % kRecentSlots;
  }
  PageId find_or_make(SpaceId space, PageNumber number);

  // A program's pages are mostly contiguous, so this direct-mapped front spares nearly all hashing.
  std::vector<Recent> recent_ = std::vector<Recent>(kRecentSlots);
  absl::flat_hash_map<std::uint64_t, Space, Scramble> spaces_;
  std::vector<PageId> retired_;
  Pages footprint_;
};

}  // namespace pagegrind
