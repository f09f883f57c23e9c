// The processor sets an entry's accessed bit only when it has to look the entry up. On x86, Linux
// clears that bit without flushing the TLB, so a page that stays in the TLB looks idle.
#pragma once

#include <array>

#include "sim/linux/fitted.h"
#include "sim/linux/folio.h"

namespace pagegrind::mm {

class Tlb {
 public:
  Tlb() { flush(); }

  // Whether the entry had to be looked up.
  bool misses(Address address, PteId id) {
    return std::exchange(entries_[(address >> kPageBits) % kTlbEntries], id) != id;
  }
  void flush() { entries_.fill(kNoPte); }

 private:
  std::array<PteId, kTlbEntries> entries_;
};

}  // namespace pagegrind::mm
