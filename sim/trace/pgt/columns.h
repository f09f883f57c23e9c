// The columns of a batch, and the history that both sides keep. docs/pgt.md defines them.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "sim/base/access.h"
#include "sim/trace/pgt/format.h"

namespace pagegrind::pgt {

enum Column : std::uint8_t {
  kCodes,
  kLines,
  kAges,
  kIndexLow,
  kIndexMiddle,
  kIndexHigh,
  kNewPages,
  kNewSpaces,
  kOffsets,
  kSizes,
  kColumnCount,
};

inline constexpr int kPageBits = 12;
inline constexpr int kLineBits = 6;
inline constexpr std::uint32_t kLinesInPage = 1U << (kPageBits - kLineBits);
inline constexpr std::uint32_t kLineBytes = 1U << kLineBits;

// A step's code.
inline constexpr std::uint8_t kKindMask = 3;
inline constexpr std::uint8_t kHasVictim = 4;
inline constexpr int kDistanceShift = 3;
inline constexpr std::uint32_t kMaxDistance = 31;

// Pages count from 1 in the order that they appear.
using PageIndex = std::uint32_t;
inline constexpr PageIndex kNewPage = 0;

struct PageKey {
  PageKey(Address address, SpaceId owner) : number(address >> kPageBits), space(owner) {}
  explicit PageKey(const Access& access) : PageKey(access.address(), access.space()) {}
  bool operator==(const PageKey&) const = default;

  std::uint64_t number;
  SpaceId space;
};
struct PageHash {
  std::size_t operator()(const PageKey& key) const {
    const std::uint64_t mixed =
        (key.number ^ std::uint64_t{index_of(key.space)} << 40) * 0x9e3779b97f4a7c15;
    return mixed ^ mixed >> 32;
  }
};

// The pages of the latest steps in each cache set. A write-back's line came in by one of them.
class SetHistory {
 public:
  static constexpr std::uint32_t kDepth = 64;

  explicit SetHistory(std::uint32_t set_bits)
      : pages_(std::size_t{kDepth} << set_bits), latest_(std::size_t{1} << set_bits) {}

  // A copy that a loop can keep in registers.
  struct View {
    std::size_t set_of(Address address) const { return address >> kLineBits & set_mask; }
    // Age 0 is the latest.
    PageIndex page(std::size_t set, std::uint32_t age) const {
      return pages[set * kDepth + (latest[set] - age) % kDepth];
    }
    void push(std::size_t set, PageIndex page) const {
      pages[set * kDepth + ++latest[set] % kDepth] = page;
    }

    PageIndex* pages;
    std::uint16_t* latest;
    std::size_t set_mask;
  };

  View view() { return {pages_.data(), latest_.data(), latest_.size() - 1}; }
  void clear() { pages_.assign(pages_.size(), 0); }

 private:
  std::vector<PageIndex> pages_;
  std::vector<std::uint16_t> latest_;
};

}  // namespace pagegrind::pgt
