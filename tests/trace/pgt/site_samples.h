// A trace with sites, and its table.
#pragma once

#include <fmt/format.h>

#include "tests/trace/pgt/samples.h"

namespace pagegrind::test {

struct SitedTrace {
  SitedTrace(std::uint64_t seed, std::uint32_t sites) : blocks(random_blocks(seed, 4, 200)) {
    RandomSource random(seed);
    const auto below = [&](std::uint64_t end) {
      return static_cast<std::uint32_t>(random.below(end));
    };
    table.sites.resize(1);
    for (std::uint32_t id = 1; id < sites; ++id) {
      table.locations.push_back({fmt::format("f{}", below(id)), below(2) == 0 ? "" : "a.c",
                                 below(UINT32_MAX), "a.out", random.below(UINT64_MAX),
                                 random.chance(0.3)});
      table.sites.push_back({SiteId{below(id)}, below(id)});
    }
    std::uint32_t latest = 0;
    const auto any_site = [&] {
      latest = random.chance(0.7) ? (latest + 1) % 5 : below(sites);
      return SiteId{latest};
    };
    for (TraceBlock& block : blocks) {
      block.events.insert(
          block.events.begin(),
          {.kind = EventKind::kAllocate, .address = 4096, .length = Bytes{24}, .site = any_site()});
      for (const Access& access : block.accesses) {
        block.access_sites.push_back(any_site());
        block.touches.push_back({access.address(), access.space(), AccessKind::kRead});
        block.touch_sites.push_back(any_site());
      }
    }
  }

  PgtFrames encode(pgt::Compression compression = {}) const {
    return encode_pgt(blocks, compression, {.detail = Detail::kSites}, {.sites = table});
  }

  std::vector<TraceBlock> blocks;
  SiteTable table;
};

}  // namespace pagegrind::test
