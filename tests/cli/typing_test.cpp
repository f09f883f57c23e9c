// Words as people type them, and the hints that they get.
#include <gmock/gmock.h>

#include "sim/base/text.h"
#include "tests/support/workspace.h"

namespace pagegrind::test {
namespace {

using testing::HasSubstr;
using testing::Not;

class Typing : public testing::Test, public Workspace {
 protected:
  Typing() { run("pagegrind generate --references 3000 --pages 200 -o a.pgt"); }

  void expect_same(const std::string& typed, const std::string& usual) const {
    const Outcome outcome = run("pagegrind " + typed);
    EXPECT_EQ(outcome.status, 0) << outcome;
    EXPECT_EQ(outcome.out, run("pagegrind " + usual).out) << typed;
  }
};

TEST(Counts, TakePrefixesExactly) {
  EXPECT_EQ(parse_count("1M"), 1'000'000U);
  EXPECT_EQ(parse_count("1.001k"), 1001U);
  EXPECT_EQ(parse_count(" 2 g"), 2'000'000'000U);
  EXPECT_EQ(parse_count("64Ki"), 65536U);
  EXPECT_EQ(parse_count("18446744073709551615"), UINT64_MAX);
  for (const char* bad : {"", "k", ".k", "1.5", "1.0005k", "1MB", "1 000", "-1k", "1.2.3k", "1e3",
                          "18446744073709552k"}) {
    EXPECT_EQ(parse_count(bad), std::nullopt) << bad;
  }
}

TEST_F(Typing, SpacesAndCaseChangeNothing) {
  expect_same("replay --csv - a.pgt --memory '10 %, 64 K' --dram-share '30 %' --policy mhr-lru",
              "replay --csv - a.pgt --memory 10%,64K --dram-share 30% --policy mhr-lru");
  expect_same(
      "Replay --CSV - a.pgt --policy 'LRU, Log:Window=ALL,lru' --device FLASH --format PGT "
      "--late-writebacks Fault --interval AUTO --page-size 8kib",
      "replay --csv - a.pgt --policy lru,log:window=all --device flash --page-size 8K");
  expect_same("replay a.pgt --policy ALL", "replay a.pgt --policy all");
  expect_same("convert a.pgt --to DINERO -o -", "convert a.pgt --to dinero -o -");
  expect_same("help replay --as Words", "help replay --as words");
  write("t.csv", "4096,1\n8192,0\n");
  expect_same("replay t.csv --columns Address=1,OP=2", "replay t.csv --columns address=1,op=2");
}

TEST_F(Typing, ACacheMayBeGivenByItsSizeAloneAndHaveAnyNumberOfSets) {
  write("lackey", "I  00400000,4\n L 7ff00000,8\n S 7ff01000,8\n");
  expect_same("convert lackey --filter --LL=8M --D1 NONE -o -",
              "convert lackey --filter --LL 8388608,16,64 --D1 none -o -");
  expect_same("convert lackey --filter --LL '35.75 MiB,11' -o -",
              "convert lackey --filter --LL 37486592,11,64 -o -");
}

TEST_F(Typing, ACountMayHaveAPrefix) {
  expect_same("generate --references 2k --pages 0.1K -o -",
              "generate --references 2000 --pages 100 -o -");
  expect_same("replay --csv - a.pgt --warmup 1k --frames 1M",
              "replay --csv - a.pgt --warmup 1000 --frames 1000000");
}

TEST_F(Typing, DashOGetsTheCommandsOwnOptions) {
  const Outcome replay = run("pagegrind replay a.pgt -o out.csv");
  EXPECT_EQ(replay.status, 2);
  EXPECT_THAT(replay.err, HasSubstr("no option -o; it writes to --csv FILE or --json FILE"));
  EXPECT_THAT(run("pagegrind run --policy lru -o x.pgt -- true").err, HasSubstr("--save FILE"));
  EXPECT_THAT(run("pagegrind info --output=x a.pgt").err, HasSubstr("writes to --json FILE\n"));
  // The program's own -o is none of our business.
  EXPECT_THAT(run("pagegrind run --frames 0 sort -o x").err, HasSubstr("--frames '0'"));
}

TEST_F(Typing, AShortWordIsNotTakenForAnother) {
  const std::vector<std::string_view> devices{"pcm", "flash", "hdd"};
  EXPECT_EQ(did_you_mean("ssd", devices), "");
  EXPECT_EQ(did_you_mean("hd", devices), " (did you mean 'hdd'?)");
  EXPECT_THAT(run("pagegrind replay --device ssd a.pgt").err, Not(HasSubstr("mean 'hdd'")));
}

TEST_F(Typing, ARawTraceIsToldOfTheFilter) {
  write("lackey", "I  00400000,4\n L 7ff00000,8\n S 7ff01000,8\n");
  write("pin", "0x400000: R 0x7ff00000\n0x400004: W 0x7ff01000\n#eof\n");
  for (const std::string command : {"replay lackey", "replay pin", "curve pin"}) {
    EXPECT_THAT(run("pagegrind " + command).err, HasSubstr("--filter")) << command;
    EXPECT_EQ(run("pagegrind " + command + " --filter").err, "") << command;
  }
  EXPECT_EQ(run("pagegrind replay a.pgt").err, "");
}

// Four instructions, and three pages that each fault once.
TEST_F(Typing, TheTableHasFaultsForEachThousandInstructions) {
  write("lackey",
        "I  00400000,4\n L 7ff00000,8\nI  00400004,4\nI  00400008,4\nI  0040000c,4\n"
        " S 7ff01000,8\n");
  EXPECT_THAT(run("pagegrind replay --policy lru --frames 9 lackey").out,
              HasSubstr("policy  faults  first touch  per 1k instr  swap writes  written     time\n"
                        "lru          3            3           750            0"));
}

}  // namespace
}  // namespace pagegrind::test
