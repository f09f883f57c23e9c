// Gives an encoder the index of each page that has appeared.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <vector>

#include "sim/trace/pgt/columns.h"

namespace pagegrind::pgt {

class PageIndexer {
 public:
  // kNewPage if it has not appeared.
  PageIndex find(PageKey key) {
    Shortcut& shortcut = shortcut_for(key);
    if (shortcut.number != key.number || shortcut.space != key.space) [[unlikely]] {
      shortcut = {key.number, key.space, search(key)};
    }
    return shortcut.index;
  }
  // For a page that find() has just missed.
  PageIndex add(PageKey key) {
    const auto index = static_cast<PageIndex>(size() + 1);
    if (index > mask_ / 2 && mask_ + 1 < kMostShortcuts) {
      shortcuts_.assign(2 * shortcuts_.size(), {});
      mask_ = shortcuts_.size() - 1;
    }
    shortcut_for(key) = {key.number, key.space, index};
    return indices_[key] = index;
  }

  std::size_t size() const { return indices_.size(); }

 private:
  // Neighbouring pages have neighbouring shortcuts, which a hash table would scatter.
  struct Shortcut {
    std::uint64_t number = UINT64_MAX;
    SpaceId space{};
    PageIndex index = kNewPage;
  };
  static constexpr std::size_t kFewestShortcuts = 1U << 10;
  static constexpr std::size_t kMostShortcuts = 1U << 18;

  [[gnu::noinline]] PageIndex search(PageKey key) const {
    const auto known = indices_.find(key);
    return known != indices_.end() ? known->second : kNewPage;
  }
  Shortcut& shortcut_for(PageKey key) {
    return shortcuts_[(key.number + std::uint64_t{index_of(key.space)} * 1021) & mask_];
  }

  absl::flat_hash_map<PageKey, PageIndex, PageHash> indices_;
  std::vector<Shortcut> shortcuts_{kFewestShortcuts};
  std::size_t mask_ = kFewestShortcuts - 1;
};

}  // namespace pagegrind::pgt
