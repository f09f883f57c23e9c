// Everything in a trace that is no reference. All kinds share one record and one path from the tool
// to the engines, so a new kind is a line here, the code that emits it and the code that acts on
// it.
#pragma once

#include <cstdint>
#include <string>

#include "sim/base/access.h"

namespace pagegrind {

// A file, or a piece of shared memory. Ids hold for the whole trace, across its processes.
enum class FileId : std::uint32_t {};
inline constexpr FileId kNoFile{0};

// Each comment names the members that the kind uses, beside `space`. "The range" is `length` bytes
// from `address`; "the extent" is `length` bytes of `file` from `offset`. The numbers are stored in
// traces, so a new kind goes at the end.
enum class EventKind : std::uint8_t {
  kUnmap,         // the range's pages are gone
  kMove,          // the range's pages now start at `destination`, replacing what was there
  kProcessStart,  // the space begins
  kProcessEnd,    // every page of the space is gone; the end of the trace is no such event

  // What the kernel sees.
  kProgram,  // the space runs the program `name`, in the process whose id is `number`
  kFork,     // the space numbered `number` begins as a copy of this one; `flags` are ForkFlags
  kMap,      // the range maps `file` from `offset`, or is anonymous; `flags` are MapFlags
  kRemove,   // the range is no longer mapped. kUnmap, which madvise also causes, leaves it mapped
  kProtect,  // the range's protection is now that in `flags`
  kAdvise,   // `number` is an Advice on the range
  kFile,     // `file` is first seen, at the path `name`, `length` bytes long; `flags` are FileFlags
  kOpen,     // the descriptor `number` now stands for `file`; `flags` are OpenFlags
  kClose,    // the descriptor `number` is closed
  kFileRead,    // the extent was read through the descriptor `number`
  kFileWrite,   // the extent was written through the descriptor `number`
  kFileAdvise,  // `flags` is an Advice on the extent, through the descriptor `number`
  kSync,        // the dirty pages of the extent are written; with kNoFile, those of every file
  kTruncate,    // `file` is now `length` bytes long
  kUnlink,      // `file` has no name left, and goes when it is neither open nor mapped

  // With call sites.
  kAllocate,  // the code at `site` was given the range by an allocator
  kFree,      // the allocation at `address` was given back
};

struct MapFlags {
  static constexpr std::uint32_t kRead = 1, kWrite = 2, kExecute = 4, kProtection = 7;
  static constexpr std::uint32_t kShared = 8, kStack = 16, kHeap = 32;
};

struct ForkFlags {
  // A vfork or posix_spawn: the child borrows its parent's memory until its exec.
  static constexpr std::uint32_t kBorrowsMemory = 1;
};

struct FileFlags {
  // On tmpfs, a memfd or shared memory: the pages go to swap, as there is no disk behind them.
  static constexpr std::uint32_t kInMemory = 1;
  // A device's or the kernel's own pages, which are never paged.
  static constexpr std::uint32_t kDevice = 2;
};

struct OpenFlags {
  static constexpr std::uint32_t kDirect = 1, kSynchronous = 2;
};

// What madvise, fadvise, mlock and their relatives ask for.
enum class Advice : std::uint8_t {
  kNormal,
  kRandom,
  kSequential,
  kWillNeed,
  kDontNeed,
  kNoReuse,
  kFree,
  kPunchHole,
  kCold,
  kPageOut,
  kPopulateRead,
  kPopulateWrite,
  kLock,
  kUnlock,
  kSync,  // msync
  kDontFork,
  kDoFork,
  kWipeOnFork,
};

// How many of a block's accesses and touches come before an event. By default they all do.
struct BlockPosition {
  static constexpr std::uint32_t kEnd = UINT32_MAX;

  std::uint32_t accesses = kEnd;
  std::uint32_t touches = kEnd;

  bool operator==(const BlockPosition&) const = default;
};

struct Event {
  EventKind kind{};
  SpaceId space{};
  Address address = 0;
  Bytes length{};
  Address destination = 0;

  FileId file = kNoFile;
  Bytes offset{};
  std::uint32_t number = 0;
  std::uint32_t flags = 0;
  SiteId site = kNoSite;  // the code that caused it, in a trace with call sites
  std::string name;
  BlockPosition position;

  // The four kinds that every reader yields. They always stand at the end of their block, and they
  // alone count toward a trace's hash.
  bool is_basic() const { return kind <= EventKind::kProcessEnd; }
  bool operator==(const Event&) const = default;
};

}  // namespace pagegrind
