#include "vgtool/spare_core.h"

#include <algorithm>
#include <array>
#include <bit>

#include "vgtool/valgrind_api.h"

namespace pagegrind::tool {
namespace {

// Longer than a busy process waits for its turn on a core.
constexpr std::uint64_t kBusyForNs = 20'000'000;

int count_allowed_cores() {
  std::array<std::uint64_t, 128> allowed{};
  system_call(__NR_sched_getaffinity, 0, sizeof allowed, word_of(&allowed));
  int cores = 0;
  for (const std::uint64_t some : allowed) cores += std::popcount(some);
  return cores;
}

}  // namespace

bool has_spare_core(session::Control& control) {
  const std::uint64_t now = monotonic_ns();
  auto& busy_until = control.busy_until_ns;
  busy_until[VG_(getpid)() % busy_until.size()] = now + kBusyForNs;
  const auto is_busy = [&](std::uint64_t until) { return until > now; };
  return 2 * std::ranges::count_if(busy_until, is_busy) <= count_allowed_cores();
}

}  // namespace pagegrind::tool
