// Pages, frames and bytes each have their own type, so that one cannot stand in for another.
#pragma once

#include <compare>
#include <cstdint>
#include <type_traits>

namespace pagegrind {

// A live page. Ids are dense from 0, and an unmapped page's id is given out again.
enum class PageId : std::uint32_t {};
inline constexpr PageId kNoPage{UINT32_MAX};

// A slot of memory that holds one page.
enum class FrameId : std::uint32_t {};
inline constexpr FrameId kNoFrame{UINT32_MAX};

// An address space: one process image, or one disk of a block trace.
enum class SpaceId : std::uint32_t {};

template <class Id>
requires std::is_enum_v<Id>
constexpr auto index_of(Id id) { return static_cast<std::underlying_type_t<Id>>(id); }

// An amount that adds and compares only with amounts of the same unit.
template <class Unit>
struct Amount {
  std::uint64_t count = 0;

  constexpr Amount() = default;
  constexpr explicit Amount(std::uint64_t initial) : count(initial) {}

  constexpr bool operator==(const Amount&) const = default;
  constexpr std::strong_ordering operator<=>(const Amount& other) const {
    return count <=> other.count;
  }
  constexpr Amount operator+(Amount other) const { return Amount{count + other.count}; }
  constexpr Amount operator-(Amount other) const { return Amount{count - other.count}; }
  constexpr Amount operator*(std::uint64_t factor) const { return Amount{count * factor}; }
  constexpr std::uint64_t operator/(Amount other) const { return count / other.count; }
  constexpr Amount& operator+=(Amount other) { return *this = *this + other; }
  constexpr explicit operator double() const { return static_cast<double>(count); }
};

using Bytes = Amount<struct ByteUnit>;
using Pages = Amount<struct PageUnit>;
using Frames = Amount<struct FrameUnit>;

}  // namespace pagegrind
