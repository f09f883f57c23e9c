#include <gmock/gmock.h>

#include "sim/trace/pgt/decoder.h"
#include "tests/trace/pgt/samples.h"

namespace pagegrind::test {
namespace {

TEST(PgtRoundTrip, AnyBlocksComeBackTheSame) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    const auto blocks = random_blocks(seed, 12, seed % 10 == 0 ? 5000 : 60);
    const pgt::Compression compression{.level = static_cast<int>(seed % 7) - 1,
                                       .frame_accesses = std::size_t{1} << seed % 13};
    ASSERT_TRUE(decode_pgt(encode_pgt(blocks, compression).bytes()) == blocks) << seed;
  }
}

TEST(PgtRoundTrip, WhatTheKernelSeesComesBackOnlyOnRequest) {
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    const int longest = seed % 10 == 0 ? 3000 : 60;
    const auto blocks = random_kernel_blocks(seed, 8, longest);
    const pgt::Compression compression = seed % 3 == 0
                                             ? pgt::kLeastCompression
                                             : pgt::Compression{.frame_accesses = 1U << seed % 13};
    const std::string bytes = encode_pgt(blocks, compression, {.detail = Detail::kKernel}).bytes();
    ASSERT_TRUE(decode_pgt(bytes, Detail::kKernel) == blocks) << seed;
    ASSERT_TRUE(decode_pgt(bytes) == random_blocks(seed, 8, longest)) << seed;
  }
}

TEST(PgtRoundTrip, AnEventKeepsItsPlaceAmongMoreTouchesThanABlockHolds) {
  TraceBlock block{.accesses = std::vector(10, Access(AccessKind::kRead, 7))};
  block.touches.resize(pgt::kMaxBlockTouches + 5);
  block.events.push_back({.kind = EventKind::kSync, .position = {4, pgt::kMaxBlockTouches + 2}});
  const auto parts =
      decode_pgt(encode_pgt({block}, {}, {.detail = Detail::kKernel}).bytes(), Detail::kKernel);
  ASSERT_EQ(parts.size(), 2);
  EXPECT_EQ(parts[0].accesses.size(), 4);
  EXPECT_EQ(parts[1].touches.size(), 5);
  EXPECT_TRUE(parts[1].events.at(0).position == (BlockPosition{0, 2}));
}

TEST(PgtRoundTrip, TheTrafficOfAnyCacheComesBack) {
  for (const char* cache : {"64,1,64", "1024,4,16", "8192,2,32", "65536,8,64", "2097152,1,256"}) {
    const auto geometry = *parse_geometry("none", "none", cache);
    const auto blocks = filtered_blocks(geometry, 20'000);
    EXPECT_TRUE(decode_pgt(encode_pgt(blocks, {}, {.geometry = geometry}).bytes()) == blocks)
        << cache;
  }
}

TEST(PgtRoundTrip, TheEndsOfEveryRangeComeBack) {
  const SpaceId last_space{kMaxSpaces - 1};
  const std::vector<TraceBlock> blocks{{{{AccessKind::kWrite, 0, kMaxAccessSize},
                                         {AccessKind::kFetch, UINT64_MAX, Bytes{1}, last_space},
                                         {AccessKind::kRead, -kMaxAccessSize.count, kMaxAccessSize},
                                         {AccessKind::kWrite, UINT64_MAX}},
                                        {{}, {EventKind::kUnmap, last_space, 1, Bytes{UINT64_MAX}}},
                                        UINT64_MAX,
                                        UINT64_MAX},
                                       {}};
  EXPECT_TRUE(decode_pgt(encode_pgt(blocks).bytes()) == blocks);
}

TEST(PgtRoundTrip, HeaderAndSummaryComeBack) {
  const TraceHeader header{"pgt",
                           true,
                           true,
                           *parse_geometry("none", "8192,2,32", "65536,4,32"),
                           {"xz", "", "not \xff UTF-8"},
                           "a test"};
  const TraceSummary summary{true, 1, 2, FilterTotals{}, {"one", "two"}};
  const auto reader = open_pgt(open_bytes("t", encode_pgt({}, {}, header, summary).bytes()));
  EXPECT_TRUE(blocks_of(*reader).empty());
  EXPECT_TRUE(reader->header() == header);
  EXPECT_TRUE(reader->summary() == summary);
}

TEST(PgtRoundTrip, AHugeCommandIsShortened) {
  for (const auto& command : {std::vector<std::string>(100'000, "a"),
                              std::vector<std::string>(100, std::string(100'000, 'a'))}) {
    const auto reader = open_pgt(open_bytes("t", encode_pgt({}, {}, {.command = command}).bytes()));
    EXPECT_EQ(reader->header().command.front(), command.front());
    EXPECT_EQ(reader->header().command.back(), "...");
  }
}

TEST(PgtRoundTrip, AnOverlongBlockIsSplitWithItsEventsLast) {
  const TraceBlock block{std::vector(kMaxBlockAccesses + 1, Access(AccessKind::kRead, 7)),
                         std::vector<Event>(pgt::kMaxBlockEvents + 1)};
  std::vector<std::pair<std::size_t, std::size_t>> sizes;
  for (const TraceBlock& part : decode_pgt(encode_pgt({block}).bytes())) {
    sizes.emplace_back(part.accesses.size(), part.events.size());
  }
  EXPECT_EQ(sizes, (decltype(sizes){{kMaxBlockAccesses, 0}, {1, pgt::kMaxBlockEvents}, {0, 1}}));
}

// The costliest accesses there are: they must fit in frames.
TEST(PgtRoundTrip, ScatteredAccessesComeBack) {
  RandomSource random(1);
  std::vector<TraceBlock> blocks(8);
  for (TraceBlock& block : blocks) {
    while (block.accesses.size() < kMaxBlockAccesses) {
      block.accesses.emplace_back(AccessKind::kRead, random.below(UINT64_MAX / 2),
                                  Bytes{1 + random.below(1U << 30)},
                                  static_cast<SpaceId>(random.below(kMaxSpaces)));
    }
  }
  EXPECT_TRUE(decode_pgt(encode_pgt(blocks, {.frame_accesses = SIZE_MAX}).bytes()) == blocks);
}

// Their pages are random, so writing each out would take more than a byte.
TEST(PgtSize, WriteBacksCostLittleBesideTheirFills) {
  const auto geometry = *parse_geometry("none", "none", "65536,8,64");
  const auto all = filtered_blocks(geometry, 40'000);
  auto fills = all;
  const std::size_t writebacks = std::erase_if(fills[0].accesses, std::mem_fn(&Access::is_write));
  ASSERT_GT(writebacks, 10'000);
  const auto size_of = [&](const std::vector<TraceBlock>& blocks) {
    return encode_pgt(blocks, {}, {.geometry = geometry}).bytes().size();
  };
  EXPECT_LT(size_of(all) - size_of(fills), writebacks * 3 / 4);
}

// Naming each page would take 12 bits. Some long stretches of fills bring no touch.
TEST(PgtSize, TouchesCostLittleBesideTheirFills) {
  RandomSource random(1);
  std::vector<TraceBlock> blocks(1);
  for (int i = 0; i < 40'000; ++i) {
    const Address page = random.below(4096) * 4096;
    blocks[0].accesses.emplace_back(AccessKind::kRead, page, Bytes{64});
    if (i % 1000 < 800 && random.chance(0.5)) blocks[0].touches.push_back({page});
  }
  const std::string bytes = encode_pgt(blocks, {}, {.detail = Detail::kKernel}).bytes();
  EXPECT_TRUE(decode_pgt(bytes, Detail::kKernel) == blocks);
  EXPECT_LT(bytes.size() - encode_pgt({{blocks[0].accesses}}).bytes().size(),
            blocks[0].touches.size() / 2);
}

TEST(PgtSize, InterleavedSpacesCostLittle) {
  TraceBlock block;
  for (std::uint32_t i = 0; i < kMaxBlockAccesses; ++i) {
    block.accesses.emplace_back(AccessKind::kRead, i / 5 * 512, Bytes{512}, SpaceId{i % 5 * 1000});
  }
  EXPECT_LT(encode_pgt({block}).bytes().size(), block.accesses.size());
}

TEST(PgtStream, EachBlockIsOutAsSoonAsItsFrameIsIn) {
  const auto blocks = random_blocks(2, 5, 40);
  PgtFrames sink;
  pgt::Encoder encoder({}, sink);
  pgt::Decoder decoder("pipe");
  TraceBlock block;
  const auto feed_bytewise = [&] {
    ASSERT_EQ(sink.frames.size(), 1);
    for (const char byte : std::exchange(sink, {}).bytes()) {
      ASSERT_FALSE(decoder.next(block));
      decoder.feed({&byte, 1});
    }
  };
  feed_bytewise();
  ASSERT_NE(decoder.header(), nullptr);
  for (const TraceBlock& written : blocks) {
    encoder.write(written);
    encoder.flush();
    encoder.flush();
    feed_bytewise();
    ASSERT_TRUE(decoder.next(block) && block == written);
  }
  encoder.finish({});
  feed_bytewise();
  EXPECT_FALSE(decoder.next(block));
  EXPECT_TRUE(decoder.ended());
}

TEST(PgtDetection, KnowsATraceByItsFirstFrameAndConsumesNothing) {
  for (const std::size_t length : {0, 300, 300'000}) {
    const std::string frame = encode_pgt({}, {}, {.origin = std::string(length, 'x')}).frames[0];
    auto source = open_bytes("t", frame);
    ASSERT_TRUE(looks_like_pgt(*source));
    EXPECT_EQ(open_pgt(std::move(source))->header().origin.size(), length);
  }
  const std::string other(pgt::FrameCompressor(1).compress({{"pagegrind 0x1000 R\n"}}));
  for (const std::string& bytes : {std::string(), other.substr(0, 4), other, other.substr(1)}) {
    EXPECT_FALSE(looks_like_pgt(*open_bytes("t", bytes)));
  }
}

}  // namespace
}  // namespace pagegrind::test
