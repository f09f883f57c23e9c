// What the tool and the program that drives it agree on. The driver makes a folder and names it in
// --session. Each process image then connects to the socket there and sends one .pgt stream.
#pragma once

#include <atomic>
#include <cstdint>

namespace pagegrind::session {

inline constexpr const char* kSocketName = "/socket";
inline constexpr const char* kControlName = "/control";
inline constexpr const char* kLogName = "/log";            // Valgrind's own messages
inline constexpr const char* kFindingsName = "/findings";  // see findings.h

inline constexpr int kExitCaptureFailed = 125;

enum class Region : std::uint8_t { kAsOptionsSay, kOn, kOff };

// Every process of a capture maps this one file. It starts as zeros.
struct Control {
  std::atomic<Region> region;
  std::atomic<bool> closed;                 // the driver has stopped listening, on purpose
  std::atomic<std::uint64_t> descendants;   // streams promised by a fork or an exec
  std::atomic<std::uint64_t> instructions;  // counted toward --skip-instructions
  std::atomic<std::uint64_t> references;    // counted toward --max-references
  std::atomic<std::uint64_t> forked;        // processes that were traced, beside the first
};

}  // namespace pagegrind::session
