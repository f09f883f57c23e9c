// A read or a write in a trace, before any page size is chosen.
#pragma once

#include <cstdint>
#include <span>

#include "sim/base/units.h"

namespace pagegrind {

using Address = std::uint64_t;

// In a filtered trace, fetches and reads are line fills and writes are write-backs.
enum class AccessKind : std::uint8_t { kRead, kWrite, kFetch };

inline constexpr Bytes kMaxAccessSize{1U << 30};
inline constexpr std::uint32_t kMaxSpaces = 1U << 24;

// `size` bytes from `address`: 1 to kMaxAccessSize of them, not past the end of the address space.
class Access {
 public:
  Access() = default;
  constexpr Access(AccessKind kind, Address address, Bytes size = Bytes{1}, SpaceId space = {})
      : address_(address),
        size_(static_cast<std::uint32_t>(size.count)),
        space_and_kind_(index_of(space) << 8 | index_of(kind)) {}

  constexpr AccessKind kind() const { return static_cast<AccessKind>(space_and_kind_ & 0xff); }
  constexpr bool is_write() const { return kind() == AccessKind::kWrite; }
  constexpr Address address() const { return address_; }
  constexpr Address last_address() const { return address_ + size_ - 1; }
  constexpr Bytes size() const { return Bytes{size_}; }
  constexpr SpaceId space() const { return SpaceId{space_and_kind_ >> 8}; }

  constexpr bool operator==(const Access&) const = default;

 private:
  Address address_;
  std::uint32_t size_;
  std::uint32_t space_and_kind_;
};

// std::ranges::count_if() would call the member through a pointer, and branch on it.
inline std::uint64_t count_writes(std::span<const Access> accesses) {
  std::uint64_t writes = 0;
  for (const Access& access : accesses) writes += access.is_write() ? 1 : 0;
  return writes;
}

// An instruction together with the call stack that led to it. See sites.h.
enum class SiteId : std::uint32_t {};
inline constexpr SiteId kNoSite{0};

}  // namespace pagegrind
