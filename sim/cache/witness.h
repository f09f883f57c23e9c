// Watches the caches work, to tell which access is behind each fill, write-back and touch.
#pragma once

#include <cstdint>

#include "sim/cache/packed_access.h"

namespace pagegrind {

// A slot holds one line, and slots are numbered through all the caches.
class CacheWitness {
 public:
  virtual ~CacheWitness() = default;

  // The fill and the touch that are new, if any, are the access's. It may have dirtied the slot.
  virtual void used(const PackedAccess& access, std::uint32_t slot, bool dirtied) = 0;
  // A dirty line left the first level, and its copy in the last was clean until then.
  virtual void handed_down(std::uint32_t from, std::uint32_t to) = 0;
  // The latest traffic is this slot's line.
  virtual void wrote_back(std::uint32_t slot) = 0;
};

}  // namespace pagegrind
