// An access in the form that the caches look up fastest, and that translated code stores fastest.
#pragma once

#include <cstdint>

#include "sim/base/access.h"

namespace pagegrind {

// At most kMaxSize bytes from `address`. Its size and kind make one small number, the distance from
// its address to its key.
class PackedAccess {
 public:
  static constexpr Bytes kMaxSize{4096};
  // The keys of the three kinds lie this far apart.
  static constexpr std::uint64_t kKindDistance = 1U << 18;

  PackedAccess() = default;
  constexpr PackedAccess(AccessKind kind, Address address, Bytes size)
      : address_(address), distance_(key_of(kind, size.count - 1)) {}

  // What an access of this kind is looked up by, if `last` is the address of its last byte.
  static constexpr std::uint64_t key_of(AccessKind kind, Address last) {
    return last + index_of(kind) * kKindDistance;
  }

  constexpr AccessKind kind() const { return static_cast<AccessKind>(distance_ / kKindDistance); }
  constexpr Address address() const { return address_; }
  constexpr Address last_address() const { return address_ + distance_ % kKindDistance; }
  constexpr std::uint64_t key() const { return address_ + distance_; }
  constexpr Access unpacked() const {
    return {kind(), address_, Bytes{distance_ % kKindDistance + 1}};
  }

 private:
  Address address_;
  std::uint64_t distance_;
};

}  // namespace pagegrind
