// The processes of a capture reuse each other's translations.
#include <map>
#include <sstream>

#include "tests/capture/recording.h"

namespace pagegrind::test {
namespace {

using SharedTranslations = CaptureTest;

// The two programs are static, so each has other code at the addresses of the other's.
TEST_F(SharedTranslations, AProgramAddsNothingTheSecondTimeAndLeavesTheSameTrace) {
  detail_ = Detail::kKernel;
  const Outcome outcome = run(R"(export PROGRAMS; pagegrind record -o trace.pgt sh -c '
    store=$(find /proc/$PPID/fd -lname "*pagegrind translations*")
    for round in 1 2 3; do
      $PROGRAMS/memory move; $PROGRAMS/kernel_view touches; stat -L -c %b $store
    done')");
  ASSERT_EQ(outcome.status, 0) << outcome;
  std::array<std::uint64_t, 3> blocks_used{};
  std::istringstream(outcome.out) >> blocks_used[0] >> blocks_used[1] >> blocks_used[2];
  EXPECT_GT(blocks_used[0], 100);
  EXPECT_LT(blocks_used[2] - blocks_used[1], blocks_used[0] / 100);

  std::map<std::string, std::vector<SpaceId>> runs;
  std::map<SpaceId, std::vector<Access>> accesses;
  for (const TraceBlock& block : load("trace.pgt").blocks) {
    for (const Event& event : block.events) {
      if (event.kind != EventKind::kProgram) continue;
      runs[event.name.substr(event.name.rfind('/') + 1)].push_back(event.space);
    }
    for (const Access& access : block.accesses) {
      accesses[access.space()].emplace_back(access.kind(), access.address(), access.size());
    }
  }
  for (const char* name : {"memory", "kernel_view"}) {
    ASSERT_EQ(runs[name].size(), 3) << name;
    EXPECT_GT(accesses[runs[name][0]].size(), 100) << name;
    EXPECT_TRUE(accesses[runs[name][0]] == accesses[runs[name][2]]) << name;
  }
}

}  // namespace
}  // namespace pagegrind::test
