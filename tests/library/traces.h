// Small traces, and a short way to make a plan for them.
#pragma once

#include <pagegrind/simulate.h>

#include <random>
#include <string_view>

namespace pagegrind::test {

class HeldTrace final : public TraceReader {
 public:
  explicit HeldTrace(std::vector<TraceBlock> blocks) : blocks_(std::move(blocks)) {}

  const TraceHeader& header() const override { return header_; }
  TraceSummary summary() const override { return {}; }
  bool read(TraceBlock& block) override {
    if (next_ == blocks_.size()) return false;
    block = blocks_[next_++];
    return true;
  }

 private:
  TraceHeader header_{.format = "test", .filtered = true};
  std::vector<TraceBlock> blocks_;
  std::size_t next_ = 0;
};

// "a" reads page a, "A" writes its first sub-page, and "-a" unmaps it.
inline Results sweep_steps(std::string_view steps, const Plan& plan) {
  std::vector<TraceBlock> blocks(1);
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const bool is_write = steps[i] >= 'A' && steps[i] <= 'Z';
    if (!is_write && steps[i] < 'a') continue;
    const Address address = Address{4096} * (steps[i] - (is_write ? 'A' : 'a'));
    if (i > 0 && steps[i - 1] == '-') {
      blocks.back().events.push_back({EventKind::kUnmap, SpaceId{}, address, Bytes{4096}});
      blocks.emplace_back();
    } else {
      blocks.back().accesses.emplace_back(is_write ? AccessKind::kWrite : AccessKind::kRead,
                                          address);
    }
  }
  HeldTrace trace(std::move(blocks));
  return sweep("steps", trace, plan);
}

// Skewed accesses of up to 1,000 bytes to 400 pages, with unmaps.
inline Results sweep_random(std::uint64_t seed, const Plan& plan) {
  std::mt19937_64 random(seed);
  const auto page = [&] { return 4096 * (random() % (1 + random() % 400)); };
  std::vector<TraceBlock> blocks(40);
  for (TraceBlock& block : blocks) {
    for (int i = 0; i < 100; ++i) {
      const auto kind = random() % 3 == 0 ? AccessKind::kWrite : AccessKind::kRead;
      const Address start = page();
      const Address offset = random() % 4096;
      block.accesses.emplace_back(kind, start + offset, Bytes{1 + random() % 1000});
    }
    block.events = {{EventKind::kUnmap, SpaceId{}, page(), Bytes{8192}}};
  }
  HeldTrace trace(std::move(blocks));
  return sweep("random", trace, plan);
}

inline Plan plan_for(const ChoiceText& text, const Registry& registry = {}) {
  return plan_of(or_usage_error(choose(registry, text)), 2);
}

}  // namespace pagegrind::test
