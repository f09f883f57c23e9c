// Every format is told from its content, however the file was saved.
#include <fmt/core.h>
#include <algorithm>
#include <functional>
#include <set>

#include "sim/trace/text/characters.h"
#include "tests/trace/import/reading.h"

namespace pagegrind::test {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

struct FormatSample {
  std::string format;
  std::string text;
  std::string accesses;
};

const std::vector<FormatSample>& format_samples() {
  static const std::vector<FormatSample> kSamples{
      {"memtrace", "readi 0x04000be0 2\nwrite 0xbeffface 4 1648526782.5\nreadd 0x0401582c 8\n",
       "I4000be0+2 Wbeffface+4 R401582c+8"},
      {"lackey", "I  0400a7,3\n L 1ffe8,8\n S 60c,4\n M 610,1\nSB 0400aa\n",
       "I400a7+3 R1ffe8+8 W60c+4 R610 W610"},
      {"csc369", "I 40a000\nS fff000\nM 5000\nL 6000\n", "I40a000 Wfff000 R5000 W5000 R6000"},
      {"addr-rw", "0041f7a0 R\n0x13f5e2c0 W\nffffffffffffffff R\n",
       "R41f7a0 W13f5e2c0 Rffffffffffffffff"},
      {"rw-addr", "R 0x1a00\nW 2b00\nST 0x40\nLD 0x80\n", "R1a00 W2b00 W40 R80"},
      {"ls-addr", "s 0x1fffff50 1\nl 0x1fffff58 16\n", "W1fffff50 R1fffff58"},
      {"pin", "0x7f85d3: W 0x7fffc708\n0x7f85d7: R 0x601040 8 0x2a\n#eof\n", "W7fffc708 R601040+8"},
      {"dinero", "2 408ed4\n0 10019d94\n1 7ffd8c7c\n3 1000\n", "I408ed4 R10019d94 W7ffd8c7c R1000"},
      {"xdin", "r 10a 10\nw 200 4\ni 40c 4\nm 8 1\n", "R10a+16 W200+4 I40c+4 R8"},
      {"ramulator", "0 4096\n9 8192 64\n30 128\n", "R1000 R2000 W40 R80"},
      {"ramulator-raw", "3 4096 R\n17 0x2000 W\n", "R1000 W2000"},
      {"dramsim", "0x2000D5C0 IFETCH 30\n0x1FF96FC0 WRITE 160\n0x40 P_MEM_RD 170\n",
       "I2000d5c0 W1ff96fc0 R40"},
      {"disksim", "0.5 4 8 16 0\n0.75 3 1 1 1\n2 4 0 2 1\n", "W1000+8192 R200+512@1 R0+1024"},
      {"msr", "128,web,0,Write,4096,512,9\n129,db,0,Read,0,65536,8\n130,WEB,0,Read,1,1,7\n",
       "W1000+512 R0+65536@1 R1"},
      {"arc", "10 3 0 0\n7 1 0 1\n", "Ra Rb Rc R7"},
      {"lirs", "0\n17\n*\n18446744073709551615\n", "R0 R11 Rffffffffffffffff"},
      {"addr", "0x1000\n7ffe10\n0x20\n", "R1000 R7ffe10 R20"},
      {"spc", "0,8,512,r,0.5\n1,1,1024,W,0.75\n", "R1000+512 W200+1024@1"},
      {"alibaba", "3,R,4096,512,1600000000\n4,W,512,1024,1600000009\n", "R1000+512 W200+1024@1"},
      {"tencent", "1540000000,96,1,0,7\n1540000001,1,2,1,9\n", "Rc000+512 W200+1024@1"},
      {"fiu", "70 8 cp 8 1 R 6 0 6a99\n71 9 dd 1 2 W 6 1 53bb\n", "R1000+512 W200+1024@1"},
      {"blkparse", "8,0 1 1 0.1 7 Q RA 8 + 1 [cp]\n8,0 1 2 0.2 7 D WS 8 + 1 [cp]\n", "W1000+512"},
      {"fio-iolog", "fio version 3 iolog\n1 a open\n2 a write 16 4\n3 a trim 0 8\n", "W10+4"},
      {"twitter", "0,a:1,3,9,1,get,0\n0,b,1,9,1,cas,60\n1,a:1,3,0,1,delete,0\n", "R0 W1"},
      {"cachelib-kv", "key,op,op_count\na,GET_LEASE,2\nb,SET,1\na,DELETE,1\n", "R0 R0 W1"},
      {"usimm", "0 R 0xc0a0 0x401000\n13 W 0x70c0\n", "Rc0a0 W70c0"},
      {"nvmain", "NVMV0\n10 W 0xc0 " + std::string(128, '0') + " 0\n", "Wc0"},
      {"dramsys-stl", "0: read 0xc0\n3: (32) write 0x100 0xab\n", "Rc0 W100+32"},
      {"gem5-ascii", "r,4096,64,2000\nw,8256,64,2500\n", "R1000+64 W2040+64"},
      {"drmemtrace-view",
       "1 0: 51 <marker: version 6>\n2 1: 51 ifetch 3 byte(s) @ 0x9a nop\n"
       "3 1: 51 write 8 byte(s) @ 0x70 by PC 0x9a\n",
       "I9a+3 W70+8"},
      {"ftrace-faults",
       "cp-31 [001] d.... 8.1: page_fault_user: address=0x7a ip=0x55 error_code=0x6\n", "W7a"},
      {"perf-script-faults", "cp 31 8.1: 1 page-faults:u: 7f3a0 55d00 main (/cp)\n", "R7f3a0"},
      {"perf-mem-dump", "31 32 0x55d0 0x7f3a 40 0x5080144 /cp:main\n", "W7f3a"},
      {"reference-string", "7 0 1 2 0 10\n", "R7 R0 R1 R2 R0 Ra"},
      {"csv", "time,op,address,size\n1,read,0x1a,4\n2,write,0x2b,8\n", "R1a+4 W2b+8"},
  };
  return kSamples;
}

std::string replaced(std::string text, std::string_view from, std::string_view to) {
  for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size()) {
    text.replace(at, from.size(), to);
  }
  return text;
}

std::string widened(std::string_view ascii, std::size_t width, bool big_endian) {
  std::string wide(ascii.size() * width, '\0');
  for (std::size_t i = 0; i < ascii.size(); ++i) {
    wide[i * width + (big_endian ? width - 1 : 0)] = ascii[i];
  }
  return wide;
}

std::string in_cells(const std::string& text, const std::string& between) {
  const std::string tidy = replaced(replaced(text, "\n ", "\n"), "  ", " ");
  return replaced(replaced(tidy, ",", " "), " ", between);
}

std::vector<std::pair<std::string, std::string>> ways_to_save(const std::string& text) {
  using namespace std::string_literals;
  const std::string crlf = replaced(text, "\n", "\r\n");
  std::string upper = text;
  for (char& byte : upper) byte = static_cast<char>(std::toupper(byte));
  std::string lower = text;
  for (char& byte : lower) byte = character::lower(byte);
  const std::string quoted = '"' + replaced(in_cells(text, "\",\""), "\n", "\"\n\"") + "\"\n";
  return {
      {"CRLF", crlf},
      {"CR", replaced(text, "\n", "\r")},
      {"no final newline", text.substr(0, text.size() - 1)},
      {"BOM", "\xef\xbb\xbf" + text},
      {"PowerShell", "\xff\xfe" + widened(crlf, 2, false)},
      {"UTF-16BE", "\xfe\xff" + widened(text, 2, true)},
      {"UTF-16 without a BOM", widened(text, 2, false)},
      {"UTF-32", "\xff\xfe\0\0"s + widened(text, 4, false)},
      {"tabs", replaced(text, " ", "\t")},
      {"runs of spaces", "  " + replaced(replaced(text, " ", "   "), "\n", " \n  ")},
      {"upper case", upper},
      {"lower case", lower},
      {"blank lines", "\n" + replaced(text, "\n", "\n\n \t\n")},
      {"comments", "# made today\n" + replaced(text, "\n", "\n# 0x10 R\n// more\n")},
      {"a title", "Memory trace of our benchmark\n\n" + text},
      {"banners", "==12== Lackey\n" + replaced(text, "\n", "\n--12-- warning: 0x10\n==12== \n")},
      {"semicolons", in_cells(text, ";")},
      {"empty cells", replaced(in_cells(text, ","), "\n", ",,\n") + ",,,\n"},
      {"quotes", quoted},
      {"DOS end mark", crlf + "\x1a"},
  };
}

TEST(Formats, EachIsToldFromItsContentAndReadsTheSameByName) {
  for (const auto& [format, text, accesses] : format_samples()) {
    const Reading told = read_all(text);
    EXPECT_EQ(told.header.format, format);
    EXPECT_EQ(told.spelt(), accesses) << format;
    const Reading named = read_all(text, {.format = format});
    EXPECT_EQ(named.spelt(), accesses) << format;
    EXPECT_THAT(named.notes(), testing::AnyOf("", StartsWith("left out"))) << format;
    const std::set<std::string> filtered{"memtrace", "ramulator", "dramsim",
                                         "usimm",    "nvmain",    "dramsys-stl"};
    const std::set<std::string> of_pages{"lirs", "arc", "twitter", "cachelib-kv",
                                         "reference-string"};
    EXPECT_EQ(told.header.filtered, filtered.contains(format)) << format;
    EXPECT_EQ(told.header.page_numbers, of_pages.contains(format)) << format;
  }
}

TEST(Formats, AFileAsPeopleSaveItGivesTheCleanResult) {
  for (const auto& [format, text, accesses] : format_samples()) {
    for (const auto& [way, saved] : ways_to_save(text)) {
      SCOPED_TRACE(testing::Message() << format << " with " << way);
      const std::string error = refusal(saved);
      EXPECT_EQ(error, "");
      if (!error.empty()) continue;
      EXPECT_EQ(read_all(saved).spelt(), accesses);
      EXPECT_EQ(read_all(saved).header.format, format);
    }
  }
}

TEST(Formats, JoinedFilesReadAsOne) {
  for (const auto& [format, text, accesses] : format_samples()) {
    EXPECT_EQ(read_all(repeated("\xef\xbb\xbf" + text, 2)).spelt(),
              fmt::format("{0} {0}", accesses))
        << format;
  }
}

TEST(Formats, ABadLineIsNamedOrElseCounted) {
  for (const auto& [format, text, accesses] : format_samples()) {
    const std::string damaged = fmt::format("{0}hello, world\n{0}", text);
    const auto line = std::ranges::count(text, '\n') + 1;
    EXPECT_THAT(refusal(damaged), StartsWith("t:" + std::to_string(line) + ": expected "))
        << format;
    const Reading skipping = read_all(damaged, {.skip_bad_lines = true});
    EXPECT_EQ(skipping.spelt(), fmt::format("{0} {0}", accesses)) << format;
    EXPECT_EQ(skipping.summary.skipped_lines, 1U) << format;
    EXPECT_THAT(skipping.notes(), HasSubstr("skipped 1 bad line"));
  }
}

TEST(Formats, OutputThatRunsIntoALackeyRecordLosesNoAccess) {
  const std::string text =
      "I  00400000,3\nHello 1I  00438420,6\n\nsum: S 1ffefff8,8\r\nat L 12,4\n L 00600aa0,1\n"
      "42 M 00600aa4,1";
  EXPECT_THAT(refusal(text), testing::StartsWith("t:2: "));
  const Reading skipping = read_all(text, {.skip_bad_lines = true});
  EXPECT_EQ(skipping.spelt(), "I400000+3 I438420+6 W1ffefff8+8 R600aa0 R600aa4 W600aa4");
  EXPECT_THAT(skipping.notes(), HasSubstr("skipped 4 bad lines, starting with line 2: 'Hello 1'"));
}

TEST(Formats, LinesMayStraddleBuffersAndBlocks) {
  const std::string text = repeated(" M 1234,4\r\nI  56,2\r\n", 30000);
  EXPECT_EQ(read_all(text).spelt() + " ", repeated("R1234+4 W1234+4 I56+2 ", 30000));
  EXPECT_THAT(refusal(text + "oops\r\n"), StartsWith("t:60001: "));
}

TEST(Formats, NumbersOfEveryLengthAreExact) {
  const std::string digits = "fEdCbA9876543210";
  for (std::size_t length = 1; length <= digits.size(); ++length) {
    const std::string hex = digits.substr(0, length);
    const std::uint64_t value = std::stoull(hex, nullptr, 16);
    EXPECT_EQ(read_all(hex + " R\n").accesses.at(0).address(), value);
    EXPECT_EQ(read_all("0x0000" + hex + " R\n").accesses.at(0).address(), value);
    EXPECT_EQ(read_all(std::to_string(value)).accesses.at(0).address(), value);
  }
}

TEST(Formats, WhatIsAmbiguousIsSaidWithTheFlagThatChangesIt) {
  EXPECT_THAT(read_all("10\n20\n").notes(), HasSubstr("--format addr"));
  EXPECT_EQ(read_all("10\n20\n", {.format = "addr"}).spelt(), "R10 R20");
  EXPECT_EQ(read_all("10\n20\n", {.format = "addr", .radix = 10}).spelt(), "Ra R14");
  EXPECT_THAT(read_all("1a\n2b\n").notes(), HasSubstr("--format lirs"));
  EXPECT_THAT(read_all("4096 R\n").notes(), HasSubstr("--radix 10"));
  EXPECT_EQ(read_all("4096 R\n", {.radix = 10}).spelt(), "R1000");
  EXPECT_EQ(read_all("0 4096\n1 8192\n").header.format, "ramulator");
  EXPECT_EQ(read_all("0 4096\n1 8192\n", {.format = "dinero"}).spelt(), "R4096 W8192");
  EXPECT_EQ(read_all("0 1000\n1 2004\n").header.format, "dinero");
  EXPECT_EQ(read_all("0041f7a0 R\n").notes(), "");
}

TEST(Formats, AProjectsNameAdmitsEachOfItsFormats) {
  EXPECT_EQ(read_all("0x40 W\n", {.format = "ramulator"}).spelt(), "W40");
  EXPECT_EQ(read_all("w 40 2\n", {.format = "dinero"}).spelt(), "W40+2");
  EXPECT_EQ(read_all("16\n", {.format = "libcachesim"}).spelt(), "R10");
  EXPECT_EQ(read_all("time,obj_id\n1,16\n", {.format = "libcachesim"}).spelt(), "R10");
}

TEST(Formats, WhatIsLeftOutIsNoted) {
  EXPECT_THAT(read_all("0 a0\n4 0\n1 b0\n").notes(), HasSubstr("left out 1 record"));
  EXPECT_THAT(read_all(" L a0,4\n L b0,0\n").notes(), HasSubstr("left out 1 record"));
  EXPECT_THAT(read_all("0x1: R 0x10\n").notes(), HasSubstr("no closing '#eof'"));
  EXPECT_THAT(read_all("gcc trace\n0a R\n").notes(), HasSubstr("'gcc trace'"));
}

TEST(Formats, RamulatorCountsInstructions) {
  EXPECT_EQ(read_all("0 4096\n9 8192 64\n30 128\n").summary.instructions, 42U);
}

}  // namespace
}  // namespace pagegrind::test
