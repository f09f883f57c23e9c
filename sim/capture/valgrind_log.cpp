#include "sim/capture/valgrind_log.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "sim/base/text.h"
#include "sim/io/console.h"

namespace pagegrind {
namespace {

constexpr std::pair<std::string_view, std::string_view> kHints[] = {
    {"Unrecognised instruction",
     "Valgrind does not know an instruction of the program, most often one of AVX-512 or SVE; "
     "build "
     "the program without -march=native, such as with -march=x86-64-v3 or -march=armv8.2-a"},
    {"If you believe this happened",
     "if the program's stack was full, raise ulimit -s, or give "
     "--valgrind-option=--main-stacksize=BYTES"},
    {"Max number of threads is too low",
     "the program has many threads; allow them with --valgrind-option=--max-threads=N"},
    {"Valgrind's memory management: out of memory",
     "Valgrind ran out of memory; raise ulimit -v, or simulate outside the program's process"},
    {"EXEC FAILED",
     "the kernel refused an exec that Valgrind had let pass, most often for too many arguments; "
     "Valgrind cannot return from that, so the process ended"},
    {"WARNING: unhandled",
     "the program was told that a system call unknown to this Valgrind does not exist; most "
     "programs then use an older one"},
};

// Without its "==PID== ".
std::string_view message_of(std::string_view line) {
  if (!line.starts_with("==") && !line.starts_with("--")) return line;
  const std::size_t space = line.find(' ');
  return space == std::string_view::npos ? std::string_view{} : line.substr(space + 1);
}

// Valgrind adds these lines to every segmentation fault. Our hint says it in one.
bool guesses_at_overflow(std::string_view message) {
  constexpr std::string_view kStarts[] = {" If you believe this", " overflow in your program's",
                                          " possible), you can", " main thread stack using",
                                          " The main thread stack size"};
  return std::ranges::any_of(kStarts, [&](auto start) { return message.starts_with(start); });
}

}  // namespace

void show_valgrind_log(std::string_view log) {
  constexpr std::size_t kMostLines = 12;
  std::size_t lines = 0;
  for (const std::string_view line : split(log, '\n')) {
    const std::string_view message = message_of(line);
    if (message.empty() || guesses_at_overflow(message)) continue;
    if (++lines <= kMostLines) note(fmt::format("Valgrind: {}", message));
  }
  if (lines > kMostLines) note(fmt::format("Valgrind: ({} more lines)", lines - kMostLines));
  for (const auto& [symptom, hint] : kHints) {
    if (log.find(symptom) != std::string_view::npos) note(fmt::format("hint: {}", hint));
  }
}

}  // namespace pagegrind
