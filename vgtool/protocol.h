// What the tool and the program that drives it agree on. The driver makes a folder and names it in
// --session. Each process image then connects to the socket there and sends one .pgt stream.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <string>

#include "sim/base/text.h"

namespace pagegrind::session {

inline constexpr const char* kSocketName = "/socket";
inline constexpr const char* kControlName = "/control";
inline constexpr const char* kLogName = "/log";            // Valgrind's own messages
inline constexpr const char* kFindingsName = "/findings";  // see findings.h
inline constexpr const char* kObjectPrefix = "/object-";   // and a version: a copy of that file

// A link to the driver's memory, all zeros at first. It may be missing. See shared_translations.h.
inline constexpr const char* kTranslationsName = "/translations";
inline constexpr std::size_t kTranslationsSize = std::size_t{128} << 20;

// In a stream's table of sites a location is one instruction, without names. Its `file` holds this
// text, which tells its object from any other file that has had the same path.
inline std::string object_version(std::uint64_t device, std::uint64_t inode, std::uint64_t size,
                                  std::uint64_t changed_s, std::uint64_t changed_ns) {
  std::string version = count_text(device);
  for (const std::uint64_t part : {inode, size, changed_s, changed_ns})
    version += "-" + count_text(part);
  return version;
}

inline constexpr int kExitCaptureFailed = 125;
// A capture holds an exclusive flock(2) on its output, and another that finds it says this.
inline constexpr const char* kOutputIsTaken =
    "another capture is writing this file; wait for it, or choose another name";

enum class Region : std::uint8_t { kAsOptionsSay, kOn, kOff };

// Every process of a capture maps this one file. It starts as zeros.
struct Control {
  std::atomic<Region> region;
  std::atomic<bool> closed;                 // the driver has stopped listening, on purpose
  std::atomic<std::uint64_t> descendants;   // streams promised by a fork or an exec
  std::atomic<std::uint64_t> instructions;  // counted toward --skip-instructions
  std::atomic<std::uint64_t> references;    // counted toward --max-references
  std::atomic<std::uint64_t> forked;        // processes that were traced, beside the first
  std::atomic<std::uint64_t> touches;       // of all processes, by which each ages its own
  std::atomic<std::uint32_t> aliases;       // see sim/trace/file_table.h
  // A fork takes a ticket. The parent's kFork holds it in `number`, and the child's kProgram in
  // `offset`. An event for the child in the parent's stream has it as its space.
  std::atomic<std::uint32_t> tickets;
  // By the low bits of a process's id. See spare_core.h.
  std::array<std::atomic<std::uint64_t>, 64> busy_until_ns;
};

}  // namespace pagegrind::session
