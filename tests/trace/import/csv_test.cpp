#include "tests/trace/import/reading.h"

namespace pagegrind::test {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

TEST(Csv, AHeadersUsualNamesNeedNoFlag) {
  EXPECT_EQ(
      read_all("PID;Virtual Address;R/W;Bytes\n7;0x10;W;4\n9;0x10;r;2\n7;0x20;Load;1\n").spelt(),
      "W10+4 R10+2@1 R20");
  EXPECT_EQ(read_all("lba|length|type\n8|1024|Write\n").spelt(), "W1000+1024");
  EXPECT_EQ(read_all("# addr op\n1a R\n1b W\n").spelt(), "R1a W1b");
  EXPECT_EQ(read_all("op address,size\nL 1a,4\nS 1b,2\n").spelt(), "R1a+4 W1b+2");
  EXPECT_EQ(read_all("sep=;\nRun of the key benchmark\npage;op\n16;R\n").spelt(), "R10");
}

TEST(Csv, AHeaderOutranksAFormatThatFitsByChance) {
  EXPECT_EQ(read_all("time address\n1 0x40\n2 0x80\n").spelt(), "R40 R80");
  EXPECT_EQ(read_all("op,address,size,space\nwrite,0x40,4,0\nwrite,0x40,4,1\n").spelt(),
            "W40+4 W40+4@1");
  EXPECT_EQ(read_all("address,op,size\n0x40,READ,8\n").spelt(), "R40+8");
  const Reading pages = read_all("page,offset,op\n12,100,R\n");
  EXPECT_EQ(pages.spelt(), "Rc");
  EXPECT_TRUE(pages.header.page_numbers);
}

TEST(Csv, AFormatKeepsItsMeaningUnderItsOwnHeader) {
  EXPECT_EQ(read_all("Timestamp,Hostname,DiskNumber,Type,Offset,Size,ResponseTime\n1,a,0,Read,16,2,"
                     "1\n2,b,0,Read,16,2,1\n")
                .spelt(),
            "R10+2 R10+2@1");
  EXPECT_EQ(read_all("time device block count flags\n1 0 8 1 0\n").spelt(), "W1000+512");
  EXPECT_TRUE(read_all("type address size\nreadi 0x10 4\n").header.filtered);
}

TEST(Csv, ATitleOrARecordWithAUsualNameIsNoHeader) {
  EXPECT_EQ(read_all("Page trace\n0041f7a0 W\n").header.format, "addr-rw");
  EXPECT_EQ(read_all("# address trace\n1 408ed4\n").spelt(), "W408ed4");
  EXPECT_EQ(read_all(repeated("1,block,0,Write,16,2,1\n", 3)).spelt(), "W10+2 W10+2 W10+2");
}

TEST(Csv, OtherCellsMayHoldAnything) {
  EXPECT_EQ(
      read_all(
          "note,address,op,\n\"a, \"\"b\"\"\",0x10,W,\n,0x20,R,\ncaf\xe9 au lait, 0x30 ,\"W\"\n")
          .spelt(),
      "W10 R20 W30");
}

TEST(Csv, OperationsAsFlagsAndCodes) {
  EXPECT_EQ(read_all("page,is_write\n1,True\n2,FALSE\n3,1\n4,0\n").spelt(), "W1 R2 W3 R4");
  EXPECT_EQ(read_all("page,is_read\n1,true\n2,0\n").spelt(), "R1 W2");
  const Reading scsi = read_all("version,time,op,size,lbn\n1,5,2a,65536,16\n1,6,28,512,17\n");
  EXPECT_EQ(scsi.spelt(), "W10 R11");
  EXPECT_THAT(scsi.notes(), HasSubstr("'lbn' is read as one page"));
  EXPECT_EQ(read_all("address,hit,direction\n0x10,true,W\n0x20,false,R\n").spelt(), "W10 R20");
  EXPECT_THAT(read_all("address,dirty\n0x10,1\n").notes(), HasSubstr("all are reads"));
}

TEST(Csv, AddressesAreDecimalUnlessTheyShowOtherwise) {
  const Reading plain = read_all("address,op\n4096,R\n");
  EXPECT_EQ(plain.spelt(), "R1000");
  EXPECT_THAT(plain.notes(), HasSubstr("--radix 16"));
  EXPECT_EQ(read_all("address,op\n4096,R\n", {.radix = 16}).spelt(), "R4096");
  EXPECT_EQ(read_all("address,op\n4096,R\n40a0,W\n").spelt(), "R4096 W40a0");
  EXPECT_EQ(read_all("address,op\n00001000,R\n").spelt(), "R1000");
  EXPECT_EQ(read_all("address op\n1000 R\n").spelt(), "R1000");
  EXPECT_EQ(read_all("address,op\n4096.0,R\n").spelt(), "R1000");
  EXPECT_THAT(refusal("address,op\n" + repeated("4096,R\n", 20) + "40a6,R\n"),
              StartsWith("t:22: "));
}

TEST(Csv, ColumnsByNameOrNumber) {
  const std::string text = "from,to,what\n0x10,0x20,W\n0x30,0x40,R\n";
  EXPECT_EQ(read_all(text, {.columns = "address=To,op=what"}).spelt(), "W20 R40");
  EXPECT_EQ(read_all(text, {.columns = "address=1,op=3"}).spelt(), "W10 R30");
  EXPECT_EQ(read_all("5 0x10 8\n6 0x20 2\n", {.columns = "address=2,size=3"}).spelt(),
            "R10+8 R20+2");
  EXPECT_EQ(read_all("/a.html\n/b.html\n/a.html\n", {.columns = "key=1"}).spelt(), "R0 R1 R0");
  EXPECT_THAT(refusal(text, {.columns = "address=where"}), HasSubstr("lacks a column"));
  EXPECT_THAT(refusal(text, {.columns = "address=9"}), StartsWith("t:1: "));
  EXPECT_THAT(refusal(text, {.format = "csv"}), HasSubstr("give --columns"));
}

TEST(Csv, ColumnsSayHowMuchIsAccessed) {
  EXPECT_EQ(read_all("8 2\n", {.columns = "sector=1,sectors=2"}).spelt(), "R1000+1024");
  EXPECT_EQ(read_all("8 2\n", {.columns = "page=1,pages=2"}).spelt(), "R8 R9");
  EXPECT_EQ(read_all("8 2\n9 0\n7 1\n", {.columns = "page=1,repeat=2"}).spelt(), "R8 R8 R7");
  EXPECT_EQ(read_all("8 20000\n9 3\n", {.columns = "page=1,repeat=2"}).accesses.size(), 20003U);
  EXPECT_THAT(refusal("8 16777217\n", {.columns = "page=1,repeat=2"}), HasSubstr("at most"));
  EXPECT_EQ(read_all("8 2\n9 0\n", {.columns = "page=1,gap=2"}).summary.instructions, 4U);
  EXPECT_EQ(read_all("a 1 8\na 2 8\nb 1 8\na 1 8\n", {.columns = "space=1+2,page=3"}).spelt(),
            "R8 R8@1 R8@2 R8");
  EXPECT_EQ(read_all("0x10 0x20\n0x30\n", {.columns = "address=every"}).spelt(), "R10 R20 R30");
}

TEST(Csv, ColumnsSayWhichValueIsAWrite) {
  const std::string text = "1 0\n2 1\n3 6\n";
  EXPECT_EQ(read_all(text, {.columns = "page=1,op=2,write=0"}).spelt(), "W1 R2 R3");
  EXPECT_EQ(read_all(text, {.columns = "page=1,op=2,read=0"}).spelt(), "R1 W2 W3");
  EXPECT_EQ(read_all(text, {.columns = "page=1,op=2,write-bits=2"}).spelt(), "R1 R2 W3");
  EXPECT_EQ(read_all(text, {.columns = "page=1,op=2,skip=6"}).spelt(), "R1 W2");
  EXPECT_THAT(refusal(text, {.columns = "page=1,op=2,read=1,write=0"}), StartsWith("t:3: "));
  EXPECT_EQ(read_all("1 RA\n2 WS\n", {.columns = "page=1,op=2,write=*w*"}).spelt(), "R1 W2");
}

TEST(Csv, ColumnsSayWhichLinesCount) {
  EXPECT_EQ(read_all("1 Q\n2 D\n3 c\n", {.columns = "page=1,only=2:d+C"}).spelt(), "R2 R3");
  EXPECT_EQ(read_all("2\n7\n2\n", {.columns = "page=1,header=1"}).spelt(), "R7 R2");
  EXPECT_EQ(read_all("1\nEnd of run 1\n2\n", {.columns = "page=1,ignore=end"}).spelt(), "R1 R2");
  EXPECT_EQ(read_all("hi\nMEM: 1\n5\n MEM:2", {.columns = "page=1,prefix=MEM:"}).spelt(), "R1 R2");
  EXPECT_THAT(refusal("hi\n# 1\n# 2x\n", {.columns = "page=1,prefix=#"}), StartsWith("t:3: "));
  EXPECT_EQ(read_all("1\n2 W\n", {.columns = "page=1,op=2,cells=1-2"}).spelt(), "R1 W2");
  EXPECT_THAT(refusal("1\n2 3\n", {.columns = "page=1,cells=1"}), StartsWith("t:2: "));
}

TEST(Csv, UnusualSeparatorsAndBinaryNumbers) {
  EXPECT_EQ(read_all("W:4:(0x10)\n", {.columns = "op=1,size=2,address=3,split=:()"}).spelt(),
            "W10+4");
  EXPECT_EQ(read_all("00010010\n", {.columns = "address=1", .radix = 2}).spelt(), "R12");
  for (const std::string& bad : {std::string("012"), std::string(65, '1')}) {
    EXPECT_THAT(refusal("1\n" + bad + "\n", {.columns = "address=1", .radix = 2}),
                StartsWith("t:2: "));
  }
}

TEST(Csv, AByteOrderMarkIsNoPartOfACell) {
  EXPECT_EQ(read_all(repeated("\ufeffa\na\n", 2), {.columns = "key=1"}).spelt(), "R0 R0 R0 R0");
}

TEST(Csv, ARowMustMatchItsHeader) {
  for (const std::string row : {"16,R", "16,R,1,1", "1,234,R,1", "\"1,234\",R,1", ",R,1", "16,,1",
                                "16,erase,1", "\"16,R,1", "16 17,R,1", "16,7,1"}) {
    EXPECT_THAT(refusal("page,op,time\n1,R,0\n" + row + "\n2,W,3\n"), StartsWith("t:3: ")) << row;
  }
}

}  // namespace
}  // namespace pagegrind::test
