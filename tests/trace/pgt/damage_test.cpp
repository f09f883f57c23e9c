// Cut, corrupt and overreaching .pgt streams.
#include <gmock/gmock.h>
#include <zstd.h>

#include <protozero/pbf_writer.hpp>

#include "sim/io/error.h"
#include "tests/trace/pgt/samples.h"

namespace pagegrind::test {
namespace {

using testing::HasSubstr;

// A frame for each block.
struct SmallPgt {
  std::vector<TraceBlock> blocks = random_blocks(3, 4, 30);
  PgtFrames encoded = encode_pgt(blocks, {.frame_accesses = 0});
};

struct PgtReading {
  std::vector<TraceBlock> blocks;
  TraceSummary summary;
  std::string error;
};

PgtReading read_leniently(const std::string& bytes, bool allow_incomplete = true) {
  PgtReading reading;
  try {
    const auto reader = open_pgt(open_bytes("t.pgt", bytes), allow_incomplete);
    reader->ask_for(Detail::kKernel);
    for (TraceBlock block; reader->read(block);) reading.blocks.push_back(block);
    reading.summary = reader->summary();
  } catch (const Error& error) {
    reading.error = error.what();
  }
  return reading;
}

TEST(PgtDamage, EveryCutYieldsItsWholeFramesAndSaysSo) {
  const auto [blocks, encoded] = SmallPgt{};
  std::string before;
  for (std::size_t frame = 0; frame < encoded.frames.size(); before += encoded.frames[frame++]) {
    for (std::size_t kept = 0; kept < encoded.frames[frame].size(); ++kept) {
      const std::string cut = before + encoded.frames[frame].substr(0, kept);
      const std::string place = fmt::format("incomplete: cut short at byte {},", cut.size());
      ASSERT_THAT(read_leniently(cut, false).error, HasSubstr("t.pgt: " + place));
      if (frame == 0) continue;
      const PgtReading allowed = read_leniently(cut);
      ASSERT_TRUE(allowed.blocks == std::vector(blocks.begin(), blocks.begin() + frame - 1));
      ASSERT_FALSE(allowed.summary.complete);
      ASSERT_THAT(allowed.summary.notes, testing::ElementsAre(HasSubstr(place)));
    }
  }
}

TEST(PgtDamage, NoFlippedBitChangesWhatIsRead) {
  const auto [blocks, encoded] = SmallPgt{};
  std::size_t start = 0;
  for (const std::string& frame : encoded.frames) {
    for (std::size_t bit = 0; bit < frame.size() * 8; ++bit) {
      std::string bytes = encoded.bytes();
      char& byte = bytes[start + bit / 8];
      byte = static_cast<char>(byte ^ 1 << bit % 8);
      const PgtReading reading = read_leniently(bytes);
      ASSERT_TRUE(std::equal(reading.blocks.begin(), reading.blocks.end(), blocks.begin()));
      // zstd ignores a few bits, and a trailer that claims to be longer looks like a cut one.
      if (reading.error.empty()) {
        ASSERT_EQ(reading.blocks.size(), blocks.size()) << start << " " << bit;
      } else {
        ASSERT_THAT(reading.error, HasSubstr(fmt::format("t.pgt: corrupt at byte {}:", start)));
      }
    }
    start += frame.size();
  }
}

TEST(PgtDamage, FramesCannotBeDroppedRepeatedOrAppended) {
  const PgtFrames encoded = SmallPgt{}.encoded;
  const auto error_of = [&](std::initializer_list<int> order) {
    std::string bytes;
    for (const int frame : order) bytes += encoded.frames[frame];
    return read_leniently(bytes).error;
  };
  EXPECT_EQ(error_of({0, 1, 2, 3, 4, 5}), "");
  EXPECT_THAT(error_of({0, 1, 3}), HasSubstr("missing or out of order"));
  EXPECT_THAT(error_of({0, 1, 1}), HasSubstr("missing or out of order"));
  EXPECT_THAT(error_of({0, 1, 2, 3, 5}), HasSubstr("trailer's totals"));
  EXPECT_THAT(error_of({0, 1, 0, 1}), HasSubstr("another trace starts"));
  EXPECT_THAT(error_of({0, 1, 2, 3, 4, 5, 0}), HasSubstr("follows the end"));
  EXPECT_THAT(error_of({1, 2}), HasSubstr("not a .pgt"));
  EXPECT_THAT(read_leniently(encoded.bytes() + '\n').error, HasSubstr("follows the end"));
}

TEST(PgtDamage, ACopyOfACutTraceStaysIncomplete) {
  const std::string bytes = encode_pgt({}, {}, {}, {.complete = false}).bytes();
  EXPECT_THAT(read_leniently(bytes, false).error, HasSubstr("made from a trace that was cut"));
  EXPECT_FALSE(read_leniently(bytes).summary.complete);
}

std::string bytes_field(std::uint32_t field, const std::string& value) {
  std::string bytes;
  protozero::pbf_writer(bytes).add_bytes(field, value);
  return bytes;
}

std::string number_field(std::uint32_t field, std::uint64_t value) {
  std::string bytes;
  protozero::pbf_writer(bytes).add_uint64(field, value);
  return bytes;
}

std::string sound_frame(const std::string& content) {
  return std::string(pgt::FrameCompressor(1).compress({{content}}));
}

std::string header_frame(std::uint64_t version, const std::string& more = {}) {
  return sound_frame(bytes_field(1, bytes_field(1, "pagegrind") + number_field(2, version) + more));
}

std::string error_in_batch(const std::string& batch) {
  return read_leniently(header_frame(1) + sound_frame(bytes_field(2, batch))).error;
}

std::string error_in_block(const std::string& block) {
  return error_in_batch(bytes_field(2, block));
}

TEST(PgtLimits, ANewerVersionIsRefusedButANewFieldIsNot) {
  EXPECT_THAT(read_leniently(header_frame(2)).error, HasSubstr("is .pgt version 2"));
  EXPECT_EQ(read_leniently(header_frame(1, bytes_field(99, "new"))).error, "");
}

TEST(PgtLimits, AFrameIsRefusedByItsFirstBytes) {
  const auto error_of = [](std::string_view frame_start) {
    return read_leniently(header_frame(1) + "\x28\xb5\x2f\xfd" + std::string(frame_start)).error;
  };
  using std::string_view_literals::operator""sv;
  EXPECT_THAT(error_of("\xa4\x01\x00\x80\x00"sv), HasSubstr("at most 8 MiB"));      // content
  EXPECT_THAT(error_of("\x84\x70\x01\x00\x00\x00"sv), HasSubstr("at most 8 MiB"));  // window
  EXPECT_THAT(error_of("\x04\x00"sv), HasSubstr("must state its size"));
  EXPECT_THAT(error_of("\x20\x01"sv), HasSubstr("no checksum"));
  EXPECT_THAT(error_of("\x24\x01" + std::string(10 << 20, '\0')), HasSubstr("longer than 9 MiB"));
}

TEST(PgtLimits, ClaimsInSoundFramesAreChecked) {
  EXPECT_THAT(error_in_block(number_field(1, 65537)), HasSubstr("the limit is 65536"));
  EXPECT_THAT(error_in_block(number_field(2, (1U << 30) + 1)), HasSubstr("an access's size"));
  EXPECT_THAT(error_in_block(number_field(1, 5)), HasSubstr("corrupt at byte"));
  EXPECT_THAT(error_in_block(bytes_field(1, "5")), HasSubstr("wrong type"));
  EXPECT_THAT(error_in_block("\x08"), HasSubstr("malformed"));
  EXPECT_THAT(error_in_batch(bytes_field(3, "x")), HasSubstr("longer than its blocks"));
  EXPECT_THAT(error_in_block(bytes_field(6, number_field(1, 4))), HasSubstr("an event's kind"));
  EXPECT_THAT(error_in_block(bytes_field(6, number_field(2, kMaxSpaces))),
              HasSubstr("address space"));
  EXPECT_THAT(error_in_block(bytes_field(6, number_field(3, UINT64_MAX) + number_field(4, 2))),
              HasSubstr("passes the end"));
  std::string events;
  for (std::size_t i = 0; i <= pgt::kMaxBlockEvents; ++i) events += bytes_field(6, "");
  EXPECT_THAT(error_in_block(events), HasSubstr("more than 16384 events"));
  EXPECT_THAT(read_leniently(header_frame(1, bytes_field(7, number_field(1, 7)))).error,
              HasSubstr("the header has the cache"));
}

TEST(PgtLimits, ImpossibleColumnsAreRefused) {
  // One step to a new page, with some of its columns replaced.
  const auto error_with = [](const std::string& columns, const std::string& block = {}) {
    std::string batch = bytes_field(2, number_field(1, 1) + number_field(2, 64) + block);
    for (const int field : {3, 4, 6, 7, 8, 9, 10}) batch += bytes_field(field, {'\0'});
    return error_in_batch(batch + columns);
  };
  EXPECT_EQ(error_with(""), "");
  EXPECT_THAT(error_with(bytes_field(3, "\x03")), HasSubstr("no known kind"));
  EXPECT_THAT(error_with(bytes_field(3, "\x04")), HasSubstr("shorter than its blocks"));
  EXPECT_THAT(error_with(bytes_field(4, "\x40")), HasSubstr("above 63"));
  EXPECT_THAT(error_with(bytes_field(3, "\x04") + bytes_field(5, "\x40")), HasSubstr("above 63"));
  EXPECT_THAT(error_with(bytes_field(11, "\x40"), number_field(3, 1)), HasSubstr("above 63"));
  EXPECT_THAT(error_with(bytes_field(8, "\x01")), HasSubstr("has not appeared"));
  EXPECT_THAT(error_with(bytes_field(9, "\x01")), HasSubstr("impossible address"));
  EXPECT_THAT(error_with(bytes_field(10, "\x80\x80\x80\x08")), HasSubstr("or space"));
  EXPECT_THAT(error_with(bytes_field(12, {'\0'}), number_field(2, 0)),
              HasSubstr("impossible size"));
  const std::string many(40'000, '\x0c');
  EXPECT_THAT(error_in_batch(bytes_field(2, number_field(1, many.size())) + bytes_field(3, many) +
                             bytes_field(4, many) + bytes_field(5, many)),
              HasSubstr("more than 65536 accesses"));
  EXPECT_THAT(read_leniently(header_frame(1, number_field(10, 15))).error, HasSubstr("set_bits"));
}

TEST(PgtLimits, ImpossibleTouchesAndDetailEventsAreRefused) {
  // One touch of a new page and one event, with some of their columns replaced.
  const auto error_with = [](const std::string& columns, const std::string& block = {}) {
    std::string batch = bytes_field(2, number_field(7, 1) + number_field(8, 1) + block) +
                        bytes_field(13, {'\x10', '\0'}) + bytes_field(19, {'\0', '\0'});
    for (const int field : {14, 16, 17, 18}) batch += bytes_field(field, {'\0'});
    return read_leniently(header_frame(1, number_field(11, 1)) +
                          sound_frame(bytes_field(2, batch + columns)))
        .error;
  };
  EXPECT_EQ(error_with(""), "");
  EXPECT_THAT(error_with(bytes_field(14, "\x03")), HasSubstr("no known kind"));
  EXPECT_THAT(error_with(bytes_field(14, "\x04")), HasSubstr("before its block"));
  EXPECT_THAT(error_with(bytes_field(14, "\x01") + bytes_field(15, {'\0'})),
              HasSubstr("dirties nothing"));
  EXPECT_THAT(error_with(bytes_field(14, "\x40")), HasSubstr("an access beyond its block"));
  EXPECT_THAT(error_with(bytes_field(16, "\x01")), HasSubstr("has not appeared"));
  EXPECT_THAT(error_with(bytes_field(19, "\x01\x01")), HasSubstr("impossible address"));
  EXPECT_THAT(error_with(bytes_field(20, "\x80\x20"), number_field(9, 1)),
              HasSubstr("beyond its page"));
  EXPECT_THAT(error_with(bytes_field(13, {'\x01', '\0'})), HasSubstr("a basic event"));
  EXPECT_THAT(error_with(bytes_field(13, "\x10\x02\x06")), HasSubstr("out of its place"));
  EXPECT_THAT(error_with(bytes_field(13, "\x10\x80\x10\x82\x40")), HasSubstr("name's length"));
  // A later release may add kinds and members.
  EXPECT_EQ(error_with(bytes_field(13, {'\x7f', '\0'})), "");
  EXPECT_EQ(error_with(bytes_field(13, "\x10\x80\x20\x02")), "");
}

// Checksums stop chance damage from reaching the columns, so this damages them under a new one.
TEST(PgtLimits, DamagedColumnsNeverGiveAnImpossibleAccess) {
  const PgtFrames encoded = encode_pgt(random_blocks(5, 4, 50));
  const std::string& frame = encoded.frames[1];
  std::string content(ZSTD_getFrameContentSize(frame.data(), frame.size()), '\0');
  ZSTD_decompress(content.data(), content.size(), frame.data(), frame.size());
  RandomSource random(1);
  int refused = 0;
  for (int round = 0; round < 1500; ++round) {
    std::string damaged = content;
    damaged[random.below(damaged.size())] = static_cast<char>(random.below(256));
    const PgtReading reading = read_leniently(encoded.frames[0] + sound_frame(damaged));
    refused += reading.error.empty() ? 0 : 1;
    for (const Access& access : accesses_of(reading.blocks)) {
      ASSERT_TRUE(access.size() > Bytes{} && access.size() <= kMaxAccessSize);
      ASSERT_GE(access.last_address(), access.address());
      ASSERT_LE(access.kind(), AccessKind::kFetch);
    }
  }
  EXPECT_GT(refused, 100);
}

}  // namespace
}  // namespace pagegrind::test
