#include "sim/pager/page_table.h"

#include <algorithm>

namespace pagegrind {

PageId PageTable::find_or_make(SpaceId space, PageNumber number) {
  const auto [entry, is_new] = spaces_[index_of(space)].try_emplace(number);
  if (is_new && retired_.empty()) {
    entry->second = PageId{static_cast<std::uint32_t>(footprint_.count++)};
  } else if (is_new) {
    entry->second = retired_.back();
    retired_.pop_back();
  }
  return entry->second;
}

std::vector<PageTable::Entry> PageTable::take(SpaceId space, PageNumber first, PageNumber last) {
  std::vector<Entry> taken;
  const auto found = spaces_.find(index_of(space));
  if (found == spaces_.end()) return taken;
  Space& pages = found->second;

  if (last - first < pages.size()) {
    for (std::uint64_t step = 0; step <= last - first; ++step) {
      const auto entry = pages.find(first + step);
      if (entry != pages.end()) taken.push_back({entry->first, entry->second});
    }
  } else {
    for (const auto& [number, page] : pages) {
      if (number >= first && number <= last) taken.push_back({number, page});
    }
    std::ranges::sort(taken, {}, &Entry::number);
  }

  for (const Entry& entry : taken) {
    pages.erase(entry.number);
    recent_[slot_of(space, entry.number)] = {};
  }
  if (pages.empty()) spaces_.erase(found);
  return taken;
}

bool PageTable::put(SpaceId space, Entry entry) {
  return spaces_[index_of(space)].try_emplace(entry.number, entry.page).second;
}

}  // namespace pagegrind
