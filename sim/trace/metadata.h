// What a trace says of itself. The Valgrind tool includes this too.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "sim/base/sites.h"
#include "sim/cache/geometry.h"
#include "sim/cache/totals.h"

namespace pagegrind {

// How much a trace holds. Each level includes those before it.
enum class Detail : std::uint8_t {
  kAccesses,  // and the basic events
  kKernel,    // touches, and the events that the kernel sees
  kSites,     // call sites and allocations
};

// What is known before the first block.
struct TraceHeader {
  std::string format;
  // It holds line fills and write-backs, not a program's own loads and stores.
  bool filtered = false;
  // Each address is a page's number, whatever the page size, and each access is one byte of it.
  bool page_numbers = false;
  // The caches that filtered it, if this project's did.
  std::optional<CacheGeometry> geometry;
  std::vector<std::string> command;  // the captured program and its arguments
  std::string origin;                // what made it, in a few words
  Detail detail = Detail::kAccesses;

  bool operator==(const TraceHeader&) const = default;
};

// What is known after the last block.
struct TraceSummary {
  bool complete = true;
  std::uint64_t instructions = 0;  // 0 if unknown
  std::uint64_t skipped_lines = 0;
  std::optional<FilterTotals> filter;
  std::vector<std::string> notes;  // one line each for the user: what was assumed or left out
  SiteTable sites;                 // if the reader was asked for them

  bool operator==(const TraceSummary&) const = default;
};

inline constexpr std::size_t kMaxBlockAccesses = 1U << 16;

}  // namespace pagegrind
