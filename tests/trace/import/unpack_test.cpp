// The containers are made by their own programs.
#include "sim/base/random.h"
#include "sim/io/error.h"
#include "tests/support/workspace.h"
#include "tests/trace/import/reading.h"
#include "tests/trace/pgt/samples.h"

namespace pagegrind::test {
namespace {

using testing::HasSubstr;

constexpr std::array<std::string_view, 9> kPackers{
    "gzip -c trace",
    "xz -0 -c trace",
    "bzip2 -1 -c trace",
    "zstd -c trace",
    "zip -q - trace | cat",
    "zip -q a.zip trace && cat a.zip",
    "zip -q -0 a.zip trace && cat a.zip",
    "tar -cz trace",
    "gzip -c trace | zstd -c",
};

std::string random_lines(int count) {
  RandomSource random(1);
  std::string text;
  while (count-- > 0) {
    text += fmt::format("{:08x} {}\n", random.below(1U << 30), "RW"[random.below(2)]);
  }
  return text;
}

std::string packed_by(std::string_view command, const std::string& content) {
  const Workspace workspace;
  workspace.write("trace", content);
  const Outcome outcome = workspace.run(command);
  EXPECT_EQ(outcome.status, 0) << outcome;
  return outcome.out;
}

TEST(Unpack, EveryContainerGivesThePlainResult) {
  const std::string text = random_lines(20000);
  const auto expected = read_all(text).accesses;
  for (const std::string_view packer : kPackers) {
    EXPECT_TRUE(read_all(packed_by(packer, text)).accesses == expected) << packer;
  }
}

TEST(Unpack, JoinedStreamsAreReadToTheEnd) {
  for (const std::string_view packer : std::span(kPackers).first(4)) {
    EXPECT_EQ(read_all(packed_by(packer, "0a R\n") + packed_by(packer, "0b W\n")).spelt(), "Ra Wb")
        << packer;
  }
}

TEST(Unpack, JoinedArchivesAreRefused) {
  for (const std::string_view packer : std::span(kPackers).subspan(4, 4)) {
    for (const int lines : {1, 20000}) {
      const std::string packed = packed_by(packer, random_lines(lines));
      EXPECT_THAT(refusal(packed + packed), HasSubstr("; unpack ")) << packer;
    }
  }
}

// Some bits, such as a file's date, are no part of the content and of no checksum.
TEST(Unpack, AFlippedBitIsRefusedOrChangesNothing) {
  const std::string text = random_lines(12);
  const std::string expected = read_all(text).spelt();
  const InputOptions lenient{.skip_bad_lines = true};
  for (const std::string_view packer : kPackers) {
    const std::string packed = packed_by(packer, text);
    for (std::size_t at = 0; at < packed.size(); ++at) {
      std::string damaged = packed;
      damaged[at] = static_cast<char>(damaged[at] ^ 1 << at % 8);
      if (!refusal(damaged, lenient).empty()) continue;
      EXPECT_EQ(read_all(damaged, lenient).spelt(), expected) << packer << " at byte " << at;
    }
  }
}

TEST(Unpack, ACutAnywhereIsRefused) {
  for (const std::string_view packer : kPackers) {
    const std::string packed = packed_by(packer, random_lines(12));
    // The first byte of bzip2 alone, B, is a valid hex address.
    for (std::size_t size = 2; size < packed.size(); ++size) {
      EXPECT_NE(refusal(packed.substr(0, size)), "") << packer << " at byte " << size;
    }
  }
}

TEST(Unpack, DamageFarIntoAFileIsBlamedOnTheContainer) {
  std::string packed = packed_by("zip -q -0 a.zip trace && cat a.zip", random_lines(40000));
  packed[packed.size() / 2] = '?';
  EXPECT_THAT(refusal(packed), HasSubstr("cannot unpack"));
}

TEST(Unpack, AnArchiveHoldsOneTrace) {
  EXPECT_EQ(read_all(packed_by("mkdir d __MACOSX; mv trace d; echo x >__MACOSX/._trace; zip -qr "
                               "a.zip d __MACOSX; cat a.zip",
                               "0a R\n"))
                .spelt(),
            "Ra");
  EXPECT_THAT(refusal(packed_by("cp trace other; zip -q a.zip trace other; cat a.zip", "0a R\n")),
              HasSubstr("both 'trace' and 'other'"));
  EXPECT_THAT(refusal(packed_by("mkdir xl; mv trace xl; zip -qr a.zip xl; cat a.zip", "0a R\n")),
              HasSubstr("save the sheet as CSV"));
  EXPECT_THAT(refusal(packed_by("gzip <trace | gzip | gzip | gzip | gzip", "0a R\n")),
              HasSubstr("more than 4 times"));
}

TEST(Unpack, APgtMayBePackedAgain) {
  const std::string pgt = encode_pgt({{.accesses = {{AccessKind::kWrite, 0x40}}}}).bytes();
  EXPECT_EQ(read_all(packed_by("gzip -c trace", pgt)).spelt(), "W40");
}

TEST(Unpack, APgtWithNoWholeBlockIsCalledCutAndNotEmpty) {
  const std::string pgt = encode_pgt({{.accesses = {{AccessKind::kWrite, 0x40}}}}).bytes();
  const std::size_t second_frame = pgt.find(pgt.substr(0, 4), 1);
  EXPECT_THAT(refusal(pgt.substr(0, second_frame + 8), {.allow_incomplete = true}),
              HasSubstr("cut short"));
}

TEST(Unpack, BrokenUtf16IsRefused) {
  using namespace std::string_literals;
  EXPECT_THAT(refusal("\xff\xfe"
                      "1\0\n\0"
                      "2"s),
              HasSubstr("cut short inside a character"));
  EXPECT_THAT(refusal("\xff\xfe"
                      "1\0\0\xdc\n\0"s),
              HasSubstr("not valid UTF-16LE"));
}

}  // namespace
}  // namespace pagegrind::test
