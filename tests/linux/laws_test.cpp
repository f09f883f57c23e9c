// What must hold for any program, tried on seeded random ones.

#include <gtest/gtest.h>

#include <functional>
#include <map>
#include <memory>
#include <random>
#include <vector>

#include "sim/policy/choice.h"
#include "tests/linux/script.h"

namespace pagegrind::test {
namespace {

// Its steps need make no sense: it may use what it never mapped, or a process that has ended.
Script random_program(unsigned seed) {
  std::mt19937 random(seed);
  const auto below = [&](std::uint32_t end) { return static_cast<std::uint32_t>(random() % end); };
  Script script;
  script.create(1, 300).create(2, 40).create(3, 200, FileFlags::kInMemory).map(0, 1200);
  std::uint32_t processes = 1;
  std::uint64_t first = 0;
  std::uint64_t pages = 0;
  std::uint32_t file = 0;
  const std::vector<std::pair<int, std::function<void()>>> weighted_steps = {
      {30, [&] { script.load(first, pages); }},
      {30, [&] { script.store(first, pages); }},
      {9, [&] { script.read(file, first / 6, pages); }},
      {6, [&] { script.write(file, first / 6, pages); }},
      {6, [&] { script.map(first, 3 * pages, 1 + below(15), file); }},
      {3, [&] { script.map(first, 3 * pages, 1 + below(7)); }},
      {15, [&] { script.advise(first, pages, static_cast<Advice>(below(18))); }},
      {3, [&] { script.unmap(first, pages); }},
      {3, [&] { script.move(first, pages, below(1200)); }},
      {1, [&] { script.fork(processes++); }},
      {1, [&] { script.fork(processes++, ForkFlags::kBorrowsMemory); }},
      {1, [&] { script.exit(); }},
      {3, [&] { script.sync(below(4)); }},
      {2, [&] { script.unlink(file); }},
      {2, [&] { script.close(file); }},
      {3, [&] {
         script.add(
             {.kind = EventKind::kTruncate, .length = Bytes{first * 999}, .file = FileId{file}});
       }}};
  std::vector<std::function<void()>> steps;
  for (const auto& [weight, step] : weighted_steps) steps.insert(steps.end(), weight, step);
  for (int count = 0; count < 250; ++count) {
    first = below(1200);
    pages = 1 + below(60);
    file = 1 + below(3);
    script.as(below(processes));
    steps[random() % steps.size()]();
  }
  return script;
}

struct Tally final : Listener {
  void on_fault(PageId /*page*/, bool first_touch) override {
    ++heard.faults;
    heard.cold_faults += first_touch ? 1 : 0;
  }
  void on_major_fault() override { ++heard.major_faults; }
  void on_eviction(PageId /*page*/) override { ++heard.evictions; }
  void on_write(PageId /*page*/, Bytes bytes, bool /*joins_earlier*/) override {
    ++heard.swap_outs;
    heard.written += bytes;
  }

  Counters heard;
};

void expect_lawful(const Script& script, Host host) {
  const Measurement measured = script.measure(host);
  const Counters& counts = measured.counters;
  EXPECT_LE(counts.peak.count, host.limit);
  EXPECT_EQ(measured.usage.at_peak.total(), counts.peak);
  EXPECT_LE(counts.major_faults, counts.faults);
  EXPECT_LE(counts.swap_ins + counts.file_refaults, counts.evictions);
  if (host.model == "linux:swap=off") {
    EXPECT_EQ(counts.swap_outs, 0);
  }

  Tally tally;
  host.listener = &tally;
  EXPECT_EQ(script.count(host), counts);
  const auto told = [](const Counters& of) {
    return std::tie(of.faults, of.cold_faults, of.major_faults, of.evictions, of.swap_outs,
                    of.written.count);
  };
  EXPECT_EQ(told(tally.heard), told(counts));
}

TEST(Laws, HoldForTheKernelsAlgorithms) {
  for (unsigned seed = 0; seed < 40; ++seed) {
    const Script script = random_program(seed);
    for (const char* policy : {"linux-mglru", "linux-classic"}) {
      for (const char* model : {"linux", "linux:swap=off", "linux:page-cache=warm"}) {
        SCOPED_TRACE(testing::Message() << policy << ", " << model << ", seed " << seed);
        expect_lawful(script, {policy, 1 + seed * seed, model});
      }
    }
  }
}

TEST(Laws, HoldForEveryPolicyThatCanStandIn) {
  const Registry registry;
  const auto all = choose(registry, {.policies = "all", .settings{.model = "linux"}});
  ASSERT_TRUE(all);
  EXPECT_GT(all->policies.size(), 20);
  unsigned seed = 0;
  for (const PolicySpec& policy : all->policies) {
    for (const std::uint64_t limit : {30, 200, 700}) {
      SCOPED_TRACE(testing::Message() << policy.text << ", seed " << ++seed);
      expect_lawful(random_program(seed),
                    {policy.text, limit, seed % 4 == 0 ? "linux:swap=off" : "linux"});
    }
  }
}

TEST(Laws, MakeThePolicyIrrelevantWithoutALimit) {
  for (unsigned seed = 0; seed < 10; ++seed) {
    const Script script = random_program(seed);
    EXPECT_EQ(script.count({"linux-classic"}), script.count({"linux-mglru"})) << seed;
  }
}

// In the plain model a process is a map of counted pointers, and a fork copies the map.
TEST(Laws, ShareAnonymousPagesAsAPlainModelDoes) {
  for (unsigned seed = 0; seed < 30; ++seed) {
    std::mt19937 random(seed);
    std::vector<std::map<std::uint64_t, std::shared_ptr<int>>> processes(1);
    std::uint64_t copies = 0;
    Script script = Script().map(0, 100);
    for (int step = 0; step < 1000; ++step) {
      const auto process = static_cast<std::uint32_t>(random() % processes.size());
      const std::uint64_t page = random() % 100;
      const std::uint64_t choice = random() % 100;
      script.as(process);
      if (choice == 0) {
        script.fork(static_cast<std::uint32_t>(processes.size()));
        processes.push_back(processes[process]);
      } else if (choice < 10) {
        script.advise(page, 1, Advice::kDontNeed);
        processes[process].erase(page);
      } else if (choice < 40) {
        script.load(page);
      } else {
        script.store(page);
        if (processes[process][page].use_count() == 1) continue;
        processes[process][page] = std::make_shared<int>();
        ++copies;
      }
    }
    EXPECT_EQ(script.count().cold_faults, copies) << seed;
  }
}

}  // namespace
}  // namespace pagegrind::test
