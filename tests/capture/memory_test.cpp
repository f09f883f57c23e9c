#include <unistd.h>

#include <cstring>

#include "tests/capture/recording.h"

namespace pagegrind::test {
namespace {

using MemoryLife = CaptureTest;

TEST_F(MemoryLife, AFreedPageNeverComesBackAsAWriteBack) {
  for (const std::string way : {"unmap", "overlay", "dont-need"}) {
    const Recording recording = record("$PROGRAMS/memory " + way);
    EXPECT_TRUE(recording.story().starts_with("r0 r1 r2 free1 w")) << recording.story();
    for (const int page : {0, 1, 2}) {
      EXPECT_EQ(recording.lines(AccessKind::kWrite, page).size(), page == 1 ? 0 : 1) << way;
    }
  }
}

TEST_F(MemoryLife, AnUnmapFreesAWholePageOfTheKernels) {
  const std::uint64_t parts = ::getpagesize() / PAGE;
  std::string expected;
  for (std::uint64_t page = 0; page < 2 * parts; ++page) expected += " r" + std::to_string(page);
  for (std::uint64_t page = 0; page < parts; ++page) expected += " free" + std::to_string(page);
  EXPECT_EQ(" " + record("$PROGRAMS/memory unmap-one-byte").story(), expected);
}

TEST_F(MemoryLife, AShrinkingHeapFreesOnlyWholePages) {
  const Outcome outcome = run("pagegrind record -o trace.pgt $PROGRAMS/memory shrink-heap");
  Address heap = 0;
  ASSERT_EQ(outcome.out.size(), sizeof heap) << outcome;
  std::memcpy(&heap, outcome.out.data(), sizeof heap);
  const std::string story = load("trace.pgt").story(heap);
  EXPECT_TRUE(story == "r0 r1 r2 free2 w0 w1" || story == "r0 r1 r2 free2 w1 w0") << story;
}

TEST_F(MemoryLife, AMovedPageStaysResidentAndDirty) {
  const std::string story = record("$PROGRAMS/memory move").story();
  EXPECT_TRUE(story.starts_with("r0 r1 r2 w1 move1>8 r8 w")) << story;
  // Nothing writes it at its new address, yet it ends as one dirty page more than if it is freed.
  const Outcome dirty = run(R"(for way in move unmap; do
    pagegrind run --policy lru --frames 9999 --json $way.json $PROGRAMS/memory $way; done
    jq -s '[.[].results[0]] | .[0].dirty_at_end - .[1].dirty_at_end' move.json unmap.json)");
  EXPECT_EQ(dirty.out, "1\n") << dirty;
}

TEST_F(MemoryLife, AMoveMayLeaveItsOldRangeMapped) {
  const std::string story = record("$PROGRAMS/memory move-and-keep").story();
  EXPECT_TRUE(story.starts_with("r0 r1 r2 w1 move1>8 r8 r1 move8>")) << story;
}

TEST_F(MemoryLife, TheKernelsReadsAndWritesAreReferences) {
  const Recording recording = record("$PROGRAMS/memory system-calls");
  EXPECT_EQ(recording.lines(AccessKind::kRead, 0).size(), 64);
  EXPECT_EQ(recording.lines(AccessKind::kWrite, 50), (std::vector<Address>{0, 64}));
  EXPECT_EQ(recording.lines(AccessKind::kRead, 60).size(), 1);
  EXPECT_EQ(recording.count_in_arena(AccessKind::kRead), 64 + 2 + 1);
  EXPECT_EQ(recording.count_in_arena(AccessKind::kWrite), 2);
}

}  // namespace
}  // namespace pagegrind::test
