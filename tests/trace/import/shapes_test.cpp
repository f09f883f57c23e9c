// Files in the shapes of other people's traces are read rightly, or refused with flags that are.
#include <set>
#include <sstream>

#include "sim/base/random.h"
#include "sim/base/text.h"
#include "sim/io/choice_error.h"
#include "sim/trace/input_flags.h"
#include "tests/support/workspace.h"
#include "tests/trace/import/reading.h"

namespace pagegrind::test {
namespace {

using testing::Contains;
using testing::HasSubstr;

// As "references/writes/pages", at 4 KiB pages.
std::string page_counts(const Reading& reading) {
  const int shift = reading.header.page_numbers ? 0 : 12;
  std::set<std::pair<SpaceId, Address>> pages;
  std::size_t references = 0;
  std::size_t writes = 0;
  for (const Access& access : reading.accesses) {
    for (Address page = access.address() >> shift; page <= access.last_address() >> shift; ++page) {
      pages.emplace(access.space(), page);
      ++references;
      writes += access.is_write() ? 1 : 0;
    }
  }
  return fmt::format("{}/{}/{}", references, writes, pages.size());
}

// The flags with which a line of a message ends.
InputOptions flags_in(std::string_view line) {
  InputFlags flags;
  std::istringstream words{std::string(line.substr(line.find("--")))};
  for (std::string word; words >> word;) {
    if (word == "--skip-bad-lines") {
      flags.skip_bad_lines = true;
    } else if (word == "--radix") {
      words >> flags.radix;
    } else {
      EXPECT_THAT(word, testing::AnyOf("--format", "--columns"));
      words >> (word == "--format" ? flags.format : flags.columns);
    }
  }
  return flags.parse();
}

// The counts under each reading that the refusal offers; none if the trace is not refused.
// It stops at the first that are `enough`.
std::vector<std::string> offered_counts(const std::string& bytes, std::string_view enough = {}) {
  std::vector<std::string> counts;
  try {
    read_all(bytes);
  } catch (const ChoiceError& error) {
    const auto lines = split(error.what(), '\n');
    for (const std::string_view line : std::span(lines).subspan(1)) {
      counts.push_back(page_counts(read_all(bytes, flags_in(line))));
      if (counts.back() == enough) break;
    }
  }
  return counts;
}

void expect_right_or_offered(const std::string& bytes, const std::string& counts) {
  const bool is_long = bytes.size() > 4096;
  const auto offered = offered_counts(bytes, is_long ? counts : "");
  if (offered.empty()) {
    EXPECT_EQ(page_counts(read_all(bytes)), counts) << "as " << read_all(bytes).header.format;
  } else {
    EXPECT_THAT(offered, Contains(counts)) << refusal(bytes);
  }
}

std::string shape_file(std::string_view name) {
  return read_file(source_path(fmt::format("tests/data/shapes/{}", name)));
}

void expect_case(std::span<const std::string_view> cells) {
  const std::string bytes = shape_file(cells[0]);
  const std::string shape(cells[1]);
  const std::string counts = fmt::format("{}/{}/{}", cells[3], cells[4], cells[5]);
  if (shape == "decimal-addr") {  // bare numbers stay pages
    EXPECT_EQ(page_counts(read_all(bytes, flags_in(read_all(bytes).notes()))), counts);
    return;
  }
  expect_right_or_offered(bytes, counts);
  if (cells[2] != "reader") return;
  EXPECT_EQ(page_counts(read_all(bytes, {.format = shape})), counts);
  if (shape == "flash-dbsim" || shape == "webcachesim") {
    EXPECT_THAT(refusal(bytes), HasSubstr("--format " + shape));
  } else {
    EXPECT_EQ(read_all(bytes).header.format, shape);
  }
}

TEST(Shapes, EveryCaseHolds) {
  const std::string table = shape_file("cases.tsv");
  const auto lines = split(std::string_view(table).substr(0, table.size() - 1), '\n');
  ASSERT_GE(lines.size(), 48U);
  for (const std::string_view line : std::span(lines).subspan(1)) {
    SCOPED_TRACE(line);
    EXPECT_NO_THROW(expect_case(split(line, '\t')));
  }
}

// The same seeded references, in layouts that have no reader. The fields are, from 0: a time, a
// process, a page, an address, R or W, 1 for a write, 1 for a read, a size, a sector, its count of
// sectors, those in bytes, the process as numbered from 0, and an instruction's address.
TEST(Shapes, NoMadeUpLayoutIsMisread) {
  for (const std::string_view layout : {"{2} {5}",
                                        "{6} {2}",
                                        "{1} {2}",
                                        "{0} {2}",
                                        "{0} {2} {4}",
                                        "{1} {2} {4}",
                                        "{1} {3} {4}",
                                        "{1} {3:x}",
                                        "{1} {3:x} {4}",
                                        "{1} {4} {3:#x}",
                                        "{4} {2}",
                                        "{3} {4}",
                                        "{5} {3}",
                                        "{5} {3} {7}",
                                        "{4} {3} {7}",
                                        "{3:#x} {5}",
                                        "{0} {1} {2} {5}",
                                        "{0},{4},{8},{9}",
                                        "{0} {8} {10} {5}",
                                        "{0};{1};{4};{3:x};{7}",
                                        "{4},key{2}",
                                        "{4}:{7}:{3:x}",
                                        "{1}: {4} {3:#x}",
                                        "{5} {3:032b}",
                                        "{5} {3:x} {1}",
                                        "{11} {3} {4}",
                                        "{3:#x} {4} {12:#x}",
                                        "{0} pid={1} addr={3:#x} {4}"}) {
    for (const std::uint64_t rows : {40U, 1200U}) {
      SCOPED_TRACE(fmt::format("{} in {} rows", layout, rows));
      const auto has = [&](std::string_view field) { return layout.find(field) != layout.npos; };
      RandomSource random(rows);
      std::string text;
      Reading truth;
      for (std::uint64_t row = 0; row < rows; ++row) {
        const auto process = static_cast<std::uint32_t>(1 + random.below(3));
        const std::uint64_t page = random.below(30) * 211;
        const Address address = 0x5550000 + page * 4096 + random.below(512) * 8;
        const bool writes = random.chance(0.3);
        const std::uint64_t sectors = 8 + 8 * random.below(3);
        text += fmt::format(fmt::runtime(layout), 1000 + row * 17, process, page, address,
                            writes ? 'W' : 'R', int{writes}, int{!writes}, 4 << random.below(2),
                            page * 8, sectors, sectors * 512, process - 1,
                            0x401000 + random.below(9) * 5);
        text += '\n';
        const bool shows_writes = has("{4}") || has("{5}") || has("{6}");
        truth.accesses.emplace_back(writes && shows_writes ? AccessKind::kWrite : AccessKind::kRead,
                                    page * 4096, Bytes{has("{8}") ? sectors * 512 : 1},
                                    SpaceId{has("{1}") || has("{11}") ? process : 0});
      }
      EXPECT_NO_THROW(expect_right_or_offered(text, page_counts(truth)));
    }
  }
}

TEST(Shapes, ARefusalListsOneReadingToALine) {
  const std::string message = refusal(shape_file("page-rw.txt"));
  EXPECT_THAT(message, testing::StartsWith("t:1: cannot tell the trace's format from '12 R'"));
  EXPECT_THAT(message, HasSubstr("\n  column 1 a page number, column 2 the operation (8 pages, 5 "
                                 "writes): --columns page=1,op=2\n"));
}

TEST(Shapes, ReadingsThatAgreeNeedNoFlag) {
  EXPECT_EQ(read_all("100 0x1000\n200 0x2000\n300 0x1000\n400 0x3000\n").spelt(),
            "R1000 R2000 R1000 R3000");
}

TEST(Shapes, RoundNumbersWrittenByHandStayHex) {
  EXPECT_EQ(read_all("1000 R\n2004 W\n3000 R\n1008 R\n12000 W\n").spelt(),
            "R1000 W2004 R3000 R1008 W12000");
}

TEST(Shapes, AHeaderThatItsRowsBelieIsNotTrusted) {
  EXPECT_THAT(offered_counts("lba,size,op\n96,8,R\n56,16,W\n96,24,R\n"), Contains("6/2/5"));
  EXPECT_THAT(offered_counts("id,where\n1,7\n2,19\n3,7\n4,300\n"), Contains("4/0/3"));
  EXPECT_EQ(
      page_counts(read_all("Timestamp,Offset,Size,IOType,VolumeID\n" + shape_file("tencent.csv"))),
      "31/10/21");
}

TEST(Shapes, CountsOfIdleCyclesAreNoFetches) {
  EXPECT_THAT(offered_counts("0 0x7fe891b0\n2 0x29\n1 0x7f3ae0c8\n2 0x2d\n0 0x7fe891b8\n2 0x7\n"
                             "0 0x7f3ae0d0\n2 0x14\n"),
              Contains("4/1/2"));
}

TEST(Shapes, DineroMayHaveAValueAfterItsAddress) {
  EXPECT_EQ(read_all("2 40a0 3c1c0fc0\n0 7f10 0\n2 40a4 279c7c30\n1 7f14 2a\n").spelt(),
            "I40a0 R7f10 I40a4 W7f14");
}

TEST(Shapes, ManyAddressesInPageZeroGetANote) {
  std::string text;
  for (int page = 1; page <= 20; ++page) text += fmt::format("{:x} R\n", page * 11);
  EXPECT_THAT(read_all(text).notes(), HasSubstr("all lie in page 0"));
}

TEST(Shapes, ProseIsOfferedNoReading) {
  EXPECT_THAT(refusal("Notes\n{\nsome words\n}\nsome more\n{\nlast words\n}\n"),
              testing::EndsWith("or a table's columns with --columns"));
}

TEST(Shapes, CountsAboveAReferenceStringAreNoPages) {
  EXPECT_THAT(offered_counts("3\n7 0 1 2 0 3 0 4\n"), Contains("8/0/6"));
  EXPECT_THAT(offered_counts("3\n8\n7 0 1 2 0 3 0 4\n"), Contains("8/0/6"));
}

TEST(Shapes, AReferenceStringMayBeLongerThanAnyLine) {
  EXPECT_EQ(page_counts(read_all(repeated("17, 256, 3, ", 20000) + "9")), "60001/0/4");
}

TEST(Shapes, PerfsCodeAddressIsNotTakenForTheDatas) {
  EXPECT_NE(refusal(repeated("ls 7 1.5: 1 page-faults:u: 55d000001000 main+0x9 (/bin/ls)\n", 3)),
            "");
  EXPECT_EQ(read_all("Web Content 7/8 [001] 1.5: 1 page-faults: 7f1000 [unknown] (//anon) "
                     "55d000001000 main+0x9 (/bin/ls)\n")
                .spelt(),
            "R7f1000");
}

TEST(Shapes, OtherEventsAndSummariesAreLeftOut) {
  EXPECT_EQ(page_counts(read_all(shape_file("blkparse.txt") +
                                 "8,48 0 49 0.1 2210 D DS 96 + 8 [worker]\n"
                                 "8,48 0 50 0.2 2210 D FN [worker]\n"
                                 "CPU0 (8,48):\n Reads Queued: 11, 84KiB Writes Queued: 5, 40KiB\n"
                                 "Throughput (R/W): 1KiB/s / 1KiB/s\n")),
            "31/10/14");
  EXPECT_EQ(page_counts(read_all(shape_file("ftrace-faults.txt") +
                                 " <...>-3100 [005] ..... 89.1: mm_page_alloc: pfn=0x1373bd\n")),
            "16/5/12");
}

TEST(Shapes, ABinaryTraceThatIsCutOrDamagedIsRefused) {
  for (const char* const name :
       {"champsim.bin", "drmemtrace.bin", "gem5-packet.trc", "vscsi.bin"}) {
    const std::string bytes = shape_file(name);
    EXPECT_THAT(refusal(bytes.substr(0, bytes.size() - 3)), HasSubstr("is cut short")) << name;
    const InputOptions named{.format = read_all(bytes).header.format};
    EXPECT_THAT(refusal(bytes + std::string(192, '\xff'), named), HasSubstr("is corrupt")) << name;
  }
}

TEST(Shapes, BinaryRecordsMayStraddleBuffers) {
  EXPECT_EQ(page_counts(read_all(repeated(shape_file("drmemtrace.bin"), 400))), "12800/2000/9");
}

}  // namespace
}  // namespace pagegrind::test
