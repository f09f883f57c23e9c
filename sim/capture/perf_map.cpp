#include "sim/capture/perf_map.h"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <sstream>
#include <string>

namespace pagegrind {

std::vector<InlineChain> name_generated_code(pid_t process, std::filesystem::file_time_type started,
                                             std::span<const std::uint64_t> addresses) {
  std::vector<InlineChain> chains;
  chains.reserve(addresses.size());
  for (const std::uint64_t address : addresses) chains.push_back({{.offset = address}});

  const std::string path = fmt::format("/tmp/perf-{}.map", process);
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored) ||
      std::filesystem::last_write_time(path, ignored) < started) {
    return chains;
  }
  // Each line is START SIZE NAME, in hexadecimal. Where addresses were used again, the last wins.
  std::ifstream map(path);
  for (std::string line; std::getline(map, line);) {
    std::istringstream fields(line);
    std::uint64_t start = 0;
    std::uint64_t size = 0;
    std::string name;
    if (!std::getline(fields >> std::hex >> start >> size >> std::ws, name, '\r')) continue;
    for (auto at = std::ranges::lower_bound(addresses, start);
         at != addresses.end() && *at - start < size; ++at) {
      chains[at - addresses.begin()].front().function = name;
    }
  }
  return chains;
}

}  // namespace pagegrind
