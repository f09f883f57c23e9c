#include <fmt/format.h>

#include <set>

#include "tests/capture/recording.h"

namespace pagegrind::test {
namespace {

using Transfers = CaptureTest;

TEST_F(Transfers, ASystemCallTouchesThePagesThatItDoesNatively) {
  const Outcome native = run("$PROGRAMS/transfers short");
  ASSERT_EQ(native.status, 0) << native;
  const Recording recording = record("$PROGRAMS/transfers short");
  std::set<Address> pages;
  for (const Access& access : recording.accesses()) {
    const Address offset = access.address() - ARENA_ADDRESS;
    if (offset < 16 * MIB) pages.insert(offset / PAGE);
  }
  EXPECT_EQ(fmt::format("{} ", fmt::join(pages, " ")), native.out);
  EXPECT_TRUE(recording.notes("process_vm_writev was not seen"));
}

TEST_F(Transfers, TheSummarySaysThatIoUringWasNotSeen) {
  if (run("$PROGRAMS/transfers ring").status != 0) GTEST_SKIP() << "the kernel forbids io_uring";
  for (const char* command : {"run --save trace.pgt $PROGRAMS/transfers ring", "info trace.pgt"}) {
    EXPECT_TRUE(says(run(std::string("pagegrind ") + command).err, "io_uring was not seen"));
  }
}

}  // namespace
}  // namespace pagegrind::test
