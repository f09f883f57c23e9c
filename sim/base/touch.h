// A use of a page as the MMU sees it, whether or not a cache then hides it from memory. A capture
// leaves out a touch that repeats a very recent one.
#pragma once

#include <algorithm>
#include <cstdint>

#include "sim/base/access.h"

namespace pagegrind {

inline constexpr int kTouchPageBits = 12;
inline constexpr Bytes kTouchPageSize{1U << kTouchPageBits};
inline constexpr int kEighthBits = kTouchPageBits - 3;

// Calls visit(first, last) with the access's bytes in each page of that size.
template <class Visit>
void for_each_page(const Access& access, Visit visit) {
  for (Address first = access.address();;) {
    const Address last = std::min(first | (kTouchPageSize.count - 1), access.last_address());
    visit(first, last);
    if (last == access.last_address()) return;
    first = last + 1;
  }
}

struct Touch {
  // Any address within the page. With call sites it also tells which allocation was touched.
  Address address = 0;
  SpaceId space{};
  AccessKind kind{};
  // For a write, a bit for each 512 bytes of the page that it, or a repeat that was left out,
  // stored to. A write has at least one.
  std::uint8_t dirty_eighths = 0;

  bool is_write() const { return kind == AccessKind::kWrite; }
  bool operator==(const Touch&) const = default;
};

}  // namespace pagegrind
