// Names generated code from /tmp/perf-PID.map, which JIT compilers write for Linux's perf.
#pragma once

#include <sys/types.h>

#include <cstdint>
#include <filesystem>
#include <span>
#include <vector>

#include "sim/capture/symbols.h"

namespace pagegrind {

// One frame for each sorted address. A map from before `started` is another process's.
std::vector<InlineChain> name_generated_code(pid_t process, std::filesystem::file_time_type started,
                                             std::span<const std::uint64_t> addresses);

}  // namespace pagegrind
