// What cannot be read for certain is refused, with the place and the cause.
#include "sim/io/error.h"
#include "tests/trace/import/reading.h"

namespace pagegrind::test {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

TEST(Refusal, TheMessageHasFileLineExpectationAndWayOut) {
  EXPECT_EQ(refusal("0a R\n0b X\n0c W\n"),
            "t:2: expected a hex address and R or W (format addr-rw), but found '0b X'; "
            "--skip-bad-lines goes on");
  EXPECT_THAT(refusal("0a R\n0b W\n0c"), HasSubstr("may be cut short"));
  EXPECT_THAT(refusal("0xa R\n0xb W\n0xc"), HasSubstr("may be cut short"));
  EXPECT_THAT(refusal("0a R\n\x1b[2J\n0b W\n"), HasSubstr("\\x1b[2J"));
}

TEST(Refusal, ADamagedFieldNeverPassesAsANumber) {
  for (const std::string line :
       {"12g4 R", "-10 R", "0x R", "10000000000000000 R", "1,000 R", "1.5 R", "10 RW", "10", "R",
        "10 R 20 W", "1.20E+05 R", "#N/A R", "#REF!", "10R", "0x0x10 R"}) {
    EXPECT_THAT(refusal("0a R\n" + line + "\n0b W\n"), StartsWith("t:2: ")) << line;
  }
  for (const std::string line :
       {"18446744073709551616", "-1", "1 2", "1,234", "12a", "abc", "1e3"}) {
    EXPECT_THAT(refusal("1000\n2000\n" + line + "\n3000\n"), StartsWith("t:3: ")) << line;
  }
  for (const std::string line : {" L 10", " L 10,", " L 10,-4", " L 10,4 S 20,4", " L 10,4x"}) {
    EXPECT_THAT(refusal(" L 10,4\n" + line + "\n S 20,4\n"), StartsWith("t:2: ")) << line;
  }
  EXPECT_THAT(refusal("0 a0\n7 b0\n1 c0\n"), StartsWith("t:2: "));
}

TEST(Refusal, AStrayZeroByteIsABadLine) {
  const std::string text = std::string("0a R\n0b") + '\0' + " W\n0c W\n";
  EXPECT_THAT(refusal(text), StartsWith("t:2: "));
  EXPECT_EQ(read_all(text, {.skip_bad_lines = true}).spelt(), "Ra Wc");
}

TEST(Refusal, ANoBreakSpaceIsShown) {
  EXPECT_THAT(refusal("0a R\n0b\xc2\xa0W\n"), HasSubstr("'0b\\xc2\\xa0W'"));
}

TEST(Refusal, ARemarkDoesNotSwallowARecord) {
  EXPECT_THAT(refusal("2 408ed4\n0 10019d94 1 10019d88\n2 408ed8\n"), StartsWith("t:2: "));
  EXPECT_THAT(refusal("i 408ed4 4\nr 19d94 4 w 19d88 4\ni 408ed8 4\n"), StartsWith("t:2: "));
  EXPECT_EQ(read_all("2 408ed4\n0 19d94 1 12\n1 19d88 a remark\n").spelt(),
            "I408ed4 R19d94 W19d88");
}

TEST(Refusal, ASizeIsNotTakenForAnAddress) {
  EXPECT_THAT(refusal("0x7ffc7908 R 8\n0x601040 W 4096\n"), HasSubstr("--columns"));
  EXPECT_EQ(read_all("4005b6 W 7ffc7908\n").spelt(), "W7ffc7908");
  EXPECT_THAT(refusal("4096 64\n8192 128\n"), HasSubstr("--columns address=1,size=2"));
}

TEST(Refusal, ADamagedFirstRecordIsNoTitle) {
  EXPECT_THAT(refusal("-0x4758a0\n0x41f7a0\n"), StartsWith("t:1: "));
  EXPECT_THAT(refusal("-L 4222000\nS fff000000\n"), StartsWith("t:1: "));
  EXPECT_THAT(refusal("**S** 00600aa0,1\nI  004005b6,5\n"), StartsWith("t:1: "));
  EXPECT_THAT(refusal("at 1,h,3,Write,3156835840,512,9\n2,h,3,Write,3154148864,512,8\n"),
              StartsWith("t:1: "));
  EXPECT_THAT(refusal("at 0,R,4096,512,1600000000\n1,W,512,1024,1600000009\n"),
              StartsWith("t:1: "));
  EXPECT_EQ(read_all("Trace of 20240131\nS fff000000\n").spelt(), "Wfff000000");
  for (const std::string line : {"00zz R", "zzzz R", "0010", "abc1 X", "W"}) {
    EXPECT_THAT(refusal(line + "\n0a R\n0b W\n"), StartsWith("t:1: ")) << line;
  }
  EXPECT_THAT(refusal(" S\u00a000600aa0,1\nI  004005b6,5\n"), StartsWith("t:1: "));
  EXPECT_THAT(refusal("reed 0x10 4\nreadd 0x20 4\n"), StartsWith("t:1: "));
  EXPECT_THAT(refusal("readi 0x10 about 2\nreadd 0x20 4\n"), StartsWith("t:1: "));
  EXPECT_THAT(refusal("readi not an address 2\nreadd 0x20 4\n"), StartsWith("t:1: "));
  EXPECT_THAT(refusal(" X 10,4\n L 20,4\n"), StartsWith("t:1: "));
}

TEST(Refusal, AnEmptyTrace) {
  for (const std::string text :
       {"", "\n\n", "\xef\xbb\xbf", "\xff\xfe", "# nothing\n==1== \n", "op,address\n", "*\n"}) {
    EXPECT_EQ(refusal(text), "t: the trace is empty") << text;
  }
  EXPECT_THAT(refusal("0a X\n", {.format = "addr-rw", .skip_bad_lines = true}), HasSubstr("empty"));
}

TEST(Refusal, WhatIsNoTrace) {
  EXPECT_THAT(refusal("Dear reader,\nthis is a letter.\n"), StartsWith("t:1: cannot tell"));
  EXPECT_THAT(refusal(std::string("\177ELF\2\1\1\0\0\0\0\0", 12)), HasSubstr("binary data"));
  EXPECT_NE(refusal(std::string(4800, '\xff')), "");
  EXPECT_THAT(refusal("0a R\n", {.format = "lackey"}), StartsWith("t:1: expected I, L, S or M"));
  EXPECT_EQ(refusal("0a R\n", {.format = "pgt"}), "t: not a .pgt trace");
  EXPECT_THAT(refusal(repeated("0a R\n", 24), {.format = "oracle-general"}),
              HasSubstr("record 1 is corrupt"));
}

TEST(Refusal, PastTheLimits) {
  EXPECT_EQ(read_all("0a R" + std::string(65531, ' ') + "\n0b W\n").spelt(), "Ra Wb");
  EXPECT_EQ(refusal("0a R\n" + std::string(65536, '1') + "\n"),
            "t:2: the line is longer than the limit of 65,536 bytes");
  EXPECT_EQ(read_all(" L 0,1073741824\n").spelt(), "R0+1073741824");
  EXPECT_THAT(refusal(" L 0,1073741825\n"), StartsWith("t:1: one request may span at most 1 GiB"));
  EXPECT_THAT(refusal("1,h,0,Read,0,99999999999999,1\n"), HasSubstr("at most 1 GiB"));
  EXPECT_THAT(refusal("1 1 0 0\n1 1048577 0 0\n"),
              StartsWith("t:2: one request may span at most 1,048,576 pages"));
  EXPECT_THAT(refusal(" L ffffffffffffffff,2\n"), HasSubstr("past the end of the address space"));
  EXPECT_THAT(refusal("0 0 1 1 0\n0 0 36028797018963968 1 0\n", {.format = "disksim"}),
              StartsWith("t:2: "));
}

TEST(Refusal, ImpossibleOptionsAreBadUsage) {
  EXPECT_THAT(refusal("", {.format = "lacky"}), HasSubstr("did you mean 'lackey'"));
  for (const std::string columns :
       {"op=1", "address", "address=0", "address=1,page=2", "adress=1", "address=1,op=1",
        "address=1,address=2", "page=1,write=0", "page=1,op=2,write=", "address=1,pages=2",
        "sector=1,size=2,sectors=3", "page=every,op=2", "page=1,cells=3-2", "page=1,only=2"}) {
    EXPECT_THROW(validate({.columns = columns}), UsageError) << columns;
  }
  EXPECT_THROW(validate({.format = "pin", .columns = "address=1"}), UsageError);
}

}  // namespace
}  // namespace pagegrind::test
