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

// How the run of a captured program went.
struct ProgramRun {
  std::uint64_t processes = 0;    // that were traced; an exec adds none
  std::uint64_t exit_status = 0;  // of the first process, as a shell reports it
  std::uint64_t signal = 0;       // that ended it; 0 if it exited

  bool failed() const { return exit_status != 0; }
  bool operator==(const ProgramRun&) const = default;
};

// What is known after the last block.
struct TraceSummary {
  bool complete = true;
  std::uint64_t instructions = 0;  // 0 if unknown
  std::uint64_t skipped_lines = 0;
  std::optional<FilterTotals> filter;
  std::vector<std::string> notes;     // one line each for the user: what was assumed or left out
  SiteTable sites;                    // if the reader was asked for them
  std::optional<ProgramRun> program;  // unknown for the bare tool, and in traces of 1.0.0

  bool operator==(const TraceSummary&) const = default;
};

inline constexpr std::size_t kMaxBlockAccesses = 1U << 16;

}  // namespace pagegrind
