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
      const auto known = indices_.find(key);
      shortcut = {key.number, key.space, known != indices_.end() ? known->second : kNewPage};
    }
    return shortcut.index;
  }
  // For a page that find() has just missed.
  PageIndex add(PageKey key) {
    const auto index = static_cast<PageIndex>(size() + 1);
    return shortcut_for(key).index = indices_[key] = index;
  }

  std::size_t size() const { return indices_.size(); }

 private:
  // Neighbouring pages have neighbouring shortcuts, which a hash table would scatter.
  struct Shortcut {
    std::uint64_t number = 0;
    SpaceId space{};
    PageIndex index = kNewPage;
  };
  static constexpr std::size_t kShortcuts = 1U << 13;

  Shortcut& shortcut_for(PageKey key) {
    return shortcuts_[(key.number + std::uint64_t{index_of(key.space)} * 1021) % kShortcuts];
  }

  absl::flat_hash_map<PageKey, PageIndex, PageHash> indices_;
  std::vector<Shortcut> shortcuts_{kShortcuts};
};

}  // namespace pagegrind::pgt
