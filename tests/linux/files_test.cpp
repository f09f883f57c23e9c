// Each answer is worked out from the rules of mm/filemap.c, mm/readahead.c and mm/page-writeback.c.

#include <gtest/gtest.h>

#include "tests/linux/script.h"

namespace pagegrind::test {
namespace {

constexpr std::uint64_t kView = 1024;

Script with_file(std::uint64_t pages) { return Script().create(1, pages); }

TEST(PageCache, ServesEveryProcessAndEveryWayOfReading) {
  Script script = with_file(64).read(1, 0, 64).fork(1).as(1).open(1).read(1, 0, 64);
  script.map(kView, 64, MapFlags::kRead, 1).load(kView, 64);
  EXPECT_EQ(script.count().file_reads, 64);
  EXPECT_EQ(script.count().major_faults, 0);
  EXPECT_EQ(script.peak().page_cache + script.peak().mapped_files, Pages{64});
}

TEST(PageCache, CostsNothingWhenWarm) {
  const Script script = with_file(500).read(1, 0, 500).map(kView, 500, MapFlags::kRead, 1);
  const Host host{.limit = 100, .model = "linux:page-cache=warm"};
  const Counters counts = Script(script).load(kView, 500).count(host);
  EXPECT_EQ(counts.file_reads + counts.major_faults + counts.evictions, 0);
  EXPECT_GT(counts.minor_faults, 0);
}

TEST(PageCache, IsPassedByDirectTransfers) {
  const Script script = with_file(50).open(1, OpenFlags::kDirect).read(1, 0, 50).read(1, 0, 50);
  EXPECT_EQ(script.count().file_reads, 100);
  EXPECT_EQ(script.peak().page_cache, Pages{0});
}

TEST(PageCache, KeepsTheOriginalOfAPrivateStore) {
  const Script script = with_file(8).map(kView, 8, kReadWrite, 1).store(kView, 3);
  EXPECT_EQ(script.peak().anonymous, Pages{3});
  EXPECT_EQ(script.peak().page_cache, Pages{8});
  EXPECT_EQ(script.count().file_writes, 0);
}

TEST(FileReadAhead, DoublesItsWindowForASequentialReader) {
  // The windows have 4, 8, 16 and 32 pages. Reaching page 1, 4 and 12 starts the next one.
  const auto after = [](std::uint64_t pages) { return with_file(1000).read(1, 0, pages).count(); };
  EXPECT_EQ(after(1).file_reads, 4);
  EXPECT_EQ(after(2).file_reads, 12);
  EXPECT_EQ(after(5).file_reads, 28);
  EXPECT_EQ(after(13).file_reads, 60);
  EXPECT_EQ(after(1000).file_reads, 1000);
  EXPECT_EQ(after(1000).faults, 1);
}

TEST(FileReadAhead, LeavesARandomReaderAlone) {
  EXPECT_EQ(with_file(1000).read(1, 700).read(1, 100).read(1, 400).count().file_reads, 3);
}

TEST(FileReadAhead, CanBeTurnedOff) {
  const Counters counts = with_file(1000).read(1, 0, 20).count({.model = "linux:read-ahead=0"});
  EXPECT_EQ(counts.file_reads, 20);
  EXPECT_EQ(counts.faults, 20);
}

TEST(FaultAround, MapsTheCachedNeighbours) {
  // Pages 84 to 115 are read, and those of them from 96 to 111 are mapped.
  Script script = with_file(1000).map(kView, 1000, MapFlags::kRead, 1).load(kView + 100);
  EXPECT_EQ(script.count().file_reads, 32);
  EXPECT_EQ(script.load(kView + 96, 12).count().minor_faults, 0);
  EXPECT_EQ(script.load(kView + 84, 12).count().minor_faults, 1);
  EXPECT_EQ(script.count().major_faults, 1);
}

TEST(FaultAround, ReadsOnePageAtATimeWhenAdvisedOfRandomUse) {
  Script script = with_file(100).map(kView, 100, MapFlags::kRead, 1);
  script.advise(kView, 100, Advice::kRandom).load(kView + 10, 20);
  EXPECT_EQ(script.count().file_reads, 20);
  EXPECT_EQ(script.count().major_faults, 20);
}

TEST(WriteBack, WritesAPageOnceForEachSync) {
  Script script = with_file(0).write(1, 0, 50).write(1, 0, 50);
  EXPECT_EQ(script.count().file_writes, 50);
  EXPECT_EQ(script.sync(1).write(1, 0, 20).count().file_writes, 70);
  EXPECT_EQ(script.count().file_reads, 0);
}

TEST(WriteBack, ComesAfterThirtySeconds) {
  const auto writes_with_a_pause_of = [](std::uint64_t seconds) {
    Script script = with_file(0).write(1, 0, 10).run_until(seconds * 1'000'000'000);
    return script.write(1, 10).write(1, 0, 10).count({.model = "linux:instruction-ns=1"});
  };
  EXPECT_EQ(writes_with_a_pause_of(29).file_writes, 11);
  EXPECT_EQ(writes_with_a_pause_of(31).file_writes, 21);
}

TEST(WriteBack, NeverSeesAFileThatIsRemovedInTime) {
  Script script = with_file(0).write(1, 0, 50).unlink(1);
  EXPECT_EQ(script.count().file_writes, 50);
  EXPECT_EQ(script.close(1).count().file_writes, 0);
}

TEST(WriteBack, ReadsAPageThatIsWrittenInPart) {
  Script script = with_file(10).write(1, 3);
  EXPECT_EQ(script.count().file_reads, 0);
  script.add({.kind = EventKind::kFileWrite, .length = Bytes{100}, .file = FileId{1}, .number = 1});
  EXPECT_EQ(script.count().file_reads, 1);
}

TEST(WriteBack, SendsASharedMappingToItsFileAndNotToSwap) {
  Script script = with_file(2000).map(kView, 2000, kReadWrite | MapFlags::kShared, 1);
  script.store(kView, 2000);
  for (const char* policy : {"linux-mglru", "linux-classic", "lru"}) {
    const Counters counts = script.count({policy, 500});
    EXPECT_EQ(counts.file_writes, 2000) << policy;
    EXPECT_EQ(counts.swap_outs, 0) << policy;
    EXPECT_FALSE(counts.oom_killed) << policy;
  }
}

}  // namespace
}  // namespace pagegrind::test
