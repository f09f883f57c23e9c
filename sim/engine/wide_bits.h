// Dirty bits for pages with more sub-pages than fit in a word. Only a dirty page holds storage.
#pragma once

#include <cstdint>
#include <vector>

#include "sim/engine/page_map.h"
#include "sim/pager/reference.h"

namespace pagegrind {

class WideBits {
 public:
  WideBits(PageMaps& maps, std::uint64_t subpages) : words_(subpages / 64), bits_(maps) {}

  // Returns how many of the write's sub-pages were clean.
  std::uint32_t set(Reference write);
  void clear(PageId page);

 private:
  using Words = std::unique_ptr<std::uint64_t[]>;

  std::size_t words_;
  PageMap<Words> bits_;
  std::vector<Words> spare_;
};

}  // namespace pagegrind
