// An analysis: how soon do evicted pages come back? Those that return within a few evictions would
// have stayed in a little more memory.

#include <pagegrind/simulate.h>

#include <bit>
#include <iostream>
#include <map>
#include <unordered_map>

using namespace pagegrind;

class RefaultDistances : public Listener {
 public:
  std::map<std::uint64_t, std::uint64_t> refaults;  // by distance, rounded up to a power of two

  void on_eviction(PageId page) override { evicted_at_[page] = ++evictions_; }
  void on_forget(PageId page) override { evicted_at_.erase(page); }
  void on_fault(PageId page, bool /*first_touch*/) override {
    const auto evicted = evicted_at_.extract(page);
    if (evicted) ++refaults[std::bit_ceil(evictions_ - evicted.mapped())];
  }

 private:
  std::uint64_t evictions_ = 0;
  std::unordered_map<PageId, std::uint64_t> evicted_at_;
};

int main(int argc, char** argv) try {
  if (argc != 4) throw UsageError("usage: refault_distances TRACE POLICY FRAMES");
  const Choice choice =
      or_usage_error(choose(Registry(), {.policies = argv[2], .frames = argv[3]}));
  Plan plan = plan_of(choice, 1);
  if (plan.jobs.size() != 1) throw UsageError("name one policy and one size");

  RefaultDistances distances;
  plan.jobs.front().listener = &distances;
  sweep(argv[1], *open_trace(argv[1], {}), plan);
  for (const auto& [distance, count] : distances.refaults) {
    fmt::print("within {} evictions: {} refaults\n", distance, count);
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
