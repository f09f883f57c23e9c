// A model that ranks every resident page at each eviction, and evicts the least.
#pragma once

#include "tests/policy/model.h"

namespace pagegrind::test {

struct RankedModel : Model {
  using Rank = std::pair<std::uint64_t, std::uint64_t>;  // the second breaks ties

  virtual Rank rank(int page) = 0;

  int evict(const Step& /*incoming*/) override {
    std::map<Rank, int> ranked;
    for (const auto& [page, frame] : world->frame_of) ranked[rank(page)] = page;
    return ranked.begin()->second;
  }
  void on_unmap(int /*page*/) override {}
  std::uint64_t evictions_at_scale() const override { return 150; }
};

}  // namespace pagegrind::test
