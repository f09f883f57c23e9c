// What pagegrind reads and writes is what proto/trace.proto and docs/pgt.md say.
#include <gtest/gtest.h>

#include "tests/proto/plain_decoder.h"
#include "tests/support/workspace.h"
#include "tests/trace/pgt/samples.h"

namespace pagegrind::test {
namespace {

// protoc --encode and the zstd command made this file, from columns worked out on the rules. Its
// first batch is the manual's example. It must never change.
TEST(Version1, OpensWithItsKnownContents) {
  using enum AccessKind;
  const Bytes line{64};
  const std::vector<TraceBlock> expected{{{{kFetch, 0x400040, line},
                                           {kRead, 0x10000, line},
                                           {kRead, 0x10040, line},
                                           {kWrite, 0x10040, line},
                                           {kRead, 0x20040, line},
                                           {kFetch, 0x400000, line}},
                                          {{EventKind::kProcessStart, SpaceId{7}}},
                                          100,
                                          2000},
                                         {{{kWrite, 0x100c8, Bytes{4}},
                                           {kWrite, 0x400040, line},
                                           {kRead, 0x2007f, Bytes{65536}, SpaceId{7}}},
                                          {},
                                          150,
                                          3000},
                                         {{},
                                          {{EventKind::kMove, {}, 0x10000, Bytes{4096}, 0x30000},
                                           {EventKind::kUnmap, {}, 0x20000, Bytes{8192}},
                                           {EventKind::kProcessEnd, SpaceId{7}}}}};
  const std::string path = source_path("tests/data/version-1.pgt");
  const auto reader = open_pgt(open_file(path));
  EXPECT_TRUE(blocks_of(*reader) == expected);
  EXPECT_TRUE(decode_plainly(parse_plainly(read_file(path))) == expected);
  EXPECT_TRUE((reader->header() ==
               TraceHeader{.format = "pgt",
                           .filtered = true,
                           .geometry = *parse_geometry("none", "32768,8,64", "1048576,16,64"),
                           .command = {"example", "two words"},
                           .origin = "protoc --encode"}));
  EXPECT_TRUE(
      (reader->summary() == TraceSummary{true, 160, 5, FilterTotals{11, 6, 3, 2}, {"a note"}}));
}

TEST(StockProtobuf, NamesEveryFieldOfTheHeaderAndTheTrailer) {
  const TraceHeader header{.filtered = true,
                           .page_numbers = true,
                           .geometry = *parse_geometry("1024,1,64", "4096,2,64", "65536,4,64"),
                           .command = {"xz", "-k"},
                           .origin = "a test"};
  const TraceBlock block{{{AccessKind::kRead, 1}, {AccessKind::kRead, 2}, {AccessKind::kWrite, 3}},
                         std::vector<Event>(4)};
  const TraceSummary summary{false, 5, 6, FilterTotals{7, 8, 9, 10}, {"a note"}};
  const v1::Trace trace = parse_plainly(encode_pgt({block, {}}, {1, 0}, header, summary).bytes());
  EXPECT_EQ(trace.header().ShortDebugString(),
            R"(signature: "pagegrind" version: 1 filtered: true page_numbers: true )"
            R"(i1 { size: 1024 ways: 1 line: 64 } d1 { size: 4096 ways: 2 line: 64 } )"
            R"(ll { size: 65536 ways: 4 line: 64 } command: "xz" command: "-k" origin: "a test" )"
            R"(set_bits: 8)");
  EXPECT_EQ(trace.batches(1).index(), 1);
  EXPECT_EQ(trace.trailer().ShortDebugString(),
            "accesses: 3 writes: 1 events: 4 batches: 2 incomplete: true instructions: 5 "
            "skipped_lines: 6 filter { stores: 7 fills: 8 writebacks: 9 still_dirty_lines: 10 } "
            R"(notes: "a note")");
}

TEST(StockProtobuf, DecodesAnyBlocks) {
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    const auto blocks = random_blocks(seed, 10, 300);
    const std::string bytes = encode_pgt(blocks, {.frame_accesses = 500}).bytes();
    ASSERT_TRUE(decode_plainly(parse_plainly(bytes)) == blocks) << seed;
  }
}

TEST(StockProtobuf, DecodesWhatTheKernelSeesOrSkipsIt) {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const auto blocks = random_kernel_blocks(seed, 10, 300);
    const v1::Trace trace = parse_plainly(
        encode_pgt(blocks, {.frame_accesses = 500}, {.detail = Detail::kKernel}).bytes());
    ASSERT_EQ(trace.header().detail(), v1::Header::KERNEL);
    ASSERT_TRUE(decode_plainly_for_kernel(trace) == blocks) << seed;
    ASSERT_TRUE(decode_plainly(trace) == random_blocks(seed, 10, 300)) << seed;
  }
}

TEST(StockProtobuf, DecodesTheVictimsOfAnyCache) {
  for (const char* cache : {"4096,1,64", "16384,2,32", "65536,8,64", "1048576,1,128"}) {
    const auto geometry = *parse_geometry("none", "none", cache);
    const auto blocks = filtered_blocks(geometry, 20'000);
    const v1::Trace trace = parse_plainly(encode_pgt(blocks, {}, {.geometry = geometry}).bytes());
    EXPECT_GT(trace.batches(0).ages().size(), 1000) << cache;
    EXPECT_TRUE(decode_plainly(trace) == blocks) << cache;
  }
}

#ifdef PAGEGRIND_TOOL_FOLDER
TEST(StockProtobuf, DecodesWhatTheValgrindToolWrites) {
  const Workspace space;
  const Outcome outcome = space.run("VALGRIND_LIB='" PAGEGRIND_TOOL_FOLDER
                                    "' valgrind -q --tool=pagegrind "
                                    "--LL=65536,4,64 --out=ls.pgt ls / && zstd -t ls.pgt");
  ASSERT_EQ(outcome.status, 0) << outcome;
  const v1::Trace trace = parse_plainly(space.read("ls.pgt"));
  const auto blocks = decode_plainly(trace);
  EXPECT_TRUE(blocks == decode_pgt(space.read("ls.pgt")));
  EXPECT_TRUE(decode_plainly_for_kernel(trace) ==
              decode_pgt(space.read("ls.pgt"), Detail::kKernel));
  EXPECT_GT(trace.trailer().touches(), 100);
  EXPECT_GT(trace.trailer().detail_events(), 10);
  EXPECT_EQ(trace.header().command(0), "ls");

  const auto accesses = accesses_of(blocks);
  const std::size_t writes = std::ranges::count_if(accesses, &Access::is_write);
  EXPECT_EQ(writes, trace.trailer().filter().writebacks());
  EXPECT_EQ(accesses.size() - writes, trace.trailer().filter().fills());
  // Files stay small only while the tool emits a write-back just before the fill that causes it.
  std::size_t victims = 0;
  for (const v1::Batch& batch : trace.batches()) victims += batch.ages().size();
  EXPECT_GT(victims, writes / 2);
}
#endif

// Indices of three bytes, and both sides of the point at which the pages are forgotten.
TEST(StockProtobuf, DecodesMorePagesThanAreKept) {
  std::vector<TraceBlock> blocks(pgt::kMaxKnownPages / kMaxBlockAccesses);
  Address next = 0;
  for (TraceBlock& block : blocks) {
    while (block.accesses.size() < kMaxBlockAccesses) {
      block.accesses.emplace_back(AccessKind::kRead, next += 4096 + 64);
    }
  }
  const Access known = blocks[20].accesses[300];
  blocks.push_back({{known, {AccessKind::kRead, 0}}});
  blocks.push_back({{known, {AccessKind::kRead, 0}}});
  const std::string bytes = encode_pgt(blocks).bytes();
  EXPECT_TRUE(decode_plainly(parse_plainly(bytes)) == blocks);
  EXPECT_TRUE(decode_pgt(bytes) == blocks);
}

}  // namespace
}  // namespace pagegrind::test
