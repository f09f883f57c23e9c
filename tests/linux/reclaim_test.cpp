// What each algorithm is built to do, on programs where plain LRU's answer is known.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "sim/policy/choice.h"
#include "tests/linux/script.h"

namespace pagegrind::test {
namespace {

constexpr std::uint64_t kData = 1024;
constexpr const char* kNoReadAhead = "linux:read-ahead=0:page-cluster=0";

// Each round reads 100 pages of one file five times, and then 600 new pages of another.
Script hot_file_beside_a_stream(std::uint64_t rounds) {
  Script script = Script().create(1, 100).create(2, 600 * rounds);
  for (std::uint64_t round = 0; round < rounds; ++round) {
    for (int pass = 0; pass < 5; ++pass) script.read(1, 0, 100);
    script.read(2, 600 * round, 600);
  }
  return script;
}

TEST(Reclaim, KeepsPagesThatAreReadAgainFromAStream) {
  const Script script = hot_file_beside_a_stream(20);
  EXPECT_EQ(script.count({"lru", 500, kNoReadAhead}).file_refaults, 19 * 100);
  // A second read puts them on the active list, which the stream never reaches.
  EXPECT_EQ(script.count({"linux-classic", 500, kNoReadAhead}).file_refaults, 0);
  // Each round of reads earns them one more generation, which is not always enough.
  EXPECT_LT(script.count({"linux-mglru", 500, kNoReadAhead}).file_refaults, 19 * 100);
}

TEST(Reclaim, LetsANewWorkingSetDisplaceAnOldOne) {
  // The old set holds the active list. The new one is too large for the inactive list, so only its
  // refaults can show that it is in use. The passes are far enough apart for fresh statistics.
  Script script = Script().create(1, 450).create(2, 700).read(1, 0, 450).read(1, 0, 450);
  for (std::uint64_t pass = 1; pass <= 20; ++pass) {
    script.run_until(pass * 1'000'000'000).read(2, 0, 700);
  }
  for (const char* policy : {"linux-classic", "linux-mglru"}) {
    const Host host{policy, 1000, kNoReadAhead};
    EXPECT_EQ(Script(script).read(2, 0, 700).count(host).file_refaults,
              script.count(host).file_refaults)
        << policy;
  }
}

TEST(Reclaim, TakesOnlyFilesAtSwappinessZero) {
  Script script = Script().map(kData, 300).store(kData, 300).create(1, 400);
  script.map(4 * kData, 400, MapFlags::kRead, 1);
  for (int pass = 0; pass < 20; ++pass) script.load(4 * kData, 400);
  for (const char* policy : {"linux-classic", "linux-mglru"}) {
    EXPECT_EQ(script.count({policy, 600, "linux:swappiness=0"}).swap_outs, 0) << policy;
    EXPECT_GT(script.count({policy, 600, "linux:swappiness=200"}).swap_outs, 0) << policy;
  }
}

TEST(StandIn, GivesLruItsTextbookAnswerOnALoop) {
  Script script = Script().map(kData, 500);
  for (int pass = 0; pass < 4; ++pass) script.store(kData, 500);
  EXPECT_EQ(script.count({"lru", 600, kNoReadAhead}).major_faults, 0);
  EXPECT_EQ(script.count({"lru", 500, kNoReadAhead}).major_faults, 3 * 500);
}

TEST(StandIn, IsRefusedWithTheReasonToPoliciesThatCannotRunHere) {
  const auto refusal = [](const char* policy) {
    const auto choice = choose(Registry(), {.policies = policy, .settings{.model = "linux"}});
    return choice ? "" : choice.failure().message;
  };
  EXPECT_THAT(refusal("opt"), testing::HasSubstr("future"));
  EXPECT_THAT(refusal("bound"), testing::HasSubstr("future"));
  EXPECT_THAT(refusal("clock-dwf"), testing::HasSubstr("one kind"));
}

}  // namespace
}  // namespace pagegrind::test
