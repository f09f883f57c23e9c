// The numbers of proto/trace.proto, and the format's limits.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace pagegrind::pgt {

inline constexpr std::string_view kSignatureText = "pagegrind";
inline constexpr std::uint32_t kFormatVersion = 1;

inline constexpr std::size_t kMaxFrameContent = 1U << 23;  // also the largest zstd window
inline constexpr std::size_t kMaxBatchAccesses = 1U << 21;
inline constexpr std::size_t kMaxBlockEvents = 1U << 14;  // of each of the two sorts
inline constexpr std::size_t kMaxBlockTouches = 1U << 16;
inline constexpr std::size_t kMaxEventName = 1U << 12;   // bytes
inline constexpr std::size_t kMaxKnownPages = 1U << 21;  // with more, a block starts afresh
inline constexpr std::uint32_t kMaxSetBits = 14;
inline constexpr std::size_t kMaxTexts = 1U << 14;  // words of a command, or notes
inline constexpr std::size_t kMaxSites = 1U << 24;
inline constexpr std::size_t kMaxSiteText = 1U << 12;         // bytes
inline constexpr std::size_t kMaxLocationsWeight = 1U << 30;  // see weight_of()

enum class TraceField : std::uint32_t { kHeader = 1, kBatch, kTrailer };
enum class HeaderField : std::uint32_t {
  kSignature = 1,
  kVersion,
  kFiltered,
  kPageNumbers,
  kI1,
  kD1,
  kLl,
  kCommand,
  kOrigin,
  kSetBits,
  kDetail,
};
enum class CacheField : std::uint32_t { kSize = 1, kWays, kLine };
enum class BatchField : std::uint32_t {
  kIndex = 1,
  kBlock,
  kFirstColumn,
  kDetailEvents = 13,
  kFirstTouchColumn,
  kFirstSiteColumn = 40,
  kFirstTableColumn = 50,
};
enum class BlockField : std::uint32_t {
  kSteps = 1,
  kSize,
  kHasOffsets,
  kInstructions,
  kTimeNs,
  kEvent,
  kDetailEvents,
  kTouches,
  kHasTouchOffsets,
  kHasAccessSites = 20,
  kHasTouchSites,
};
enum class EventField : std::uint32_t { kKind = 1, kSpace, kAddress, kLength, kDestination };
enum class TrailerField : std::uint32_t {
  kAccesses = 1,
  kWrites,
  kEvents,
  kBatches,
  kIncomplete,
  kInstructions,
  kSkippedLines,
  kFilter,
  kNote,
  kProgram,
  kDetailEvents,
  kTouches,
};
enum class ProgramField : std::uint32_t { kProcesses = 1, kExitStatus, kSignal };
enum class FilterField : std::uint32_t { kStores = 1, kFills, kWritebacks, kStillDirtyLines };

// How a block lies in the columns.
struct BlockLayout {
  std::uint64_t steps = 0;
  std::uint64_t size = 0;  // 0 if they differ
  bool has_offsets = false;

  std::uint64_t detail_events = 0;  // those that are not basic
  std::uint64_t touches = 0;
  bool has_touch_offsets = false;
  bool has_access_sites = false;
  bool has_touch_sites = false;
};

struct Totals {
  std::uint64_t accesses = 0;
  std::uint64_t writes = 0;
  std::uint64_t events = 0;
  std::uint64_t batches = 0;
  std::uint64_t detail_events = 0;
  std::uint64_t touches = 0;

  bool operator==(const Totals&) const = default;
};

}  // namespace pagegrind::pgt
