#include "sim/trace/export/export.h"

#include <map>

#include "sim/io/error.h"
#include "tests/support/workspace.h"
#include "tests/trace/import/reading.h"
#include "tests/trace/pgt/samples.h"

namespace pagegrind::test {
namespace {

using testing::HasSubstr;

struct Exported {
  std::string bytes;
  std::string notes;
};

Exported exported(const std::string& input, const Target& target) {
  const Workspace workspace;
  OutputFile file(workspace.path("out"));
  const auto notes =
      export_trace(open_trace(open_bytes("t", input), {}), target, Bytes{4096}, file);
  file.commit();
  return {workspace.read("out"), Reading{.summary = {.notes = notes}}.notes()};
}

std::string oracle_record(std::uint64_t id, std::int64_t next, std::uint32_t seconds = 0) {
  std::string bytes;
  const auto add = [&](std::uint64_t value, int size) {
    for (int i = 0; i < size; ++i) bytes += static_cast<char>(value >> 8 * i);
  };
  add(seconds, 4);
  add(id, 8);
  add(4096, 4);
  add(next, 8);
  return bytes;
}

const std::string kRawSample = "I  40,4\n S 1ffe,4\n L 44,1\n";

TEST(Export, EachTargetsOwnSpelling) {
  EXPECT_EQ(exported(kRawSample, memtrace_target()).bytes,
            "readi\t0x00000040\t4\nwrite\t0x00001FFE\t4\nreadd\t0x00000044\t1\n");
  EXPECT_EQ(exported(kRawSample, addr_rw_target()).bytes,
            "00000040 R\n00001ffe W\n00002000 W\n00000044 R\n");
  EXPECT_EQ(exported(kRawSample, dinero_target()).bytes,
            "2 00000040\n1 00001ffe\n1 00002000\n0 00000044\n");
  EXPECT_EQ(exported(kRawSample, csv_target()).bytes,
            "op,address,size,space\nfetch,0x40,4,0\nwrite,0x1ffe,4,0\nread,0x44,1,0\n");
  EXPECT_EQ(exported(kRawSample, ramulator_target()).bytes, "0 64 8128\n0 8192 8192\n0 64\n");
  EXPECT_EQ(
      exported(kRawSample, oracle_general_target()).bytes,
      oracle_record(0, 4) + oracle_record(1, -1) + oracle_record(2, -1) + oracle_record(0, -1));
}

TEST(Export, SaysWhatIsLostAndNothingElse) {
  EXPECT_EQ(exported(" S 1ffe,4\n L 44,1\n", csv_target()).notes, "");
  EXPECT_EQ(exported("0a R\n0b W\n", addr_rw_target()).notes, "");
  const auto expect_note = [](const std::string& input, const Target& target, const char* what) {
    EXPECT_THAT(exported(input, target).notes,
                HasSubstr(fmt::format("{} cannot hold {}", target.name, what)));
  };
  expect_note(kRawSample, csv_target(), "counts of instructions");
  expect_note(kRawSample, dinero_target(), "sizes");
  expect_note(kRawSample, addr_rw_target(), "instruction fetches");
  expect_note(kRawSample, oracle_general_target(), "writes");
  expect_note(kRawSample, ramulator_target(), "a write that follows no read");
  expect_note(kRawSample, memtrace_target(), "that the trace is raw");
  expect_note("readd 0x10 4\n", csv_target(), "that the trace is cache-filtered");
  expect_note("7\n", memtrace_target(), "page numbers");
  expect_note("pid,address\n1,0x10\n2,0x10\n", dinero_target(), "address spaces");
  expect_note(encode_pgt({{.accesses = {{AccessKind::kRead, 0}},
                           .events = {{.kind = EventKind::kProcessEnd}}}})
                  .bytes(),
              csv_target(), "unmaps");
}

TEST(Export, RefusesWhereTwoPagesWouldBecomeOne) {
  EXPECT_THROW(exported("4503599627370496\n", addr_rw_target()), Error);
  EXPECT_THROW(exported("pid,address\n1,0x1000000000010\n2,0x10\n", addr_rw_target()), Error);
}

TEST(Export, MemorySimulatorsGetTimesFromTheInstructions) {
  const std::string input = "1 64\n9 128 192\n";  // 12 instructions
  EXPECT_EQ(exported(input, ramulator2_target()).bytes, "LD 0x40\nLD 0x80\nST 0xc0\n");
  EXPECT_EQ(exported(input, dramsim3_target()).bytes,
            "0x00000040 READ 4\n0x00000080 READ 8\n0x000000C0 WRITE 12\n");
  EXPECT_EQ(exported(input, nvmain_target()).bytes,
            fmt::format("NVMV0\n4 R 0x40 {0} 0\n8 R 0x80 {0} 0\n12 W 0xc0 {0} 0\n",
                        std::string(128, '0')));
  EXPECT_EQ(exported("0a R\n0b W\n", dramsim3_target()).bytes,
            "0x0000000A READ 1\n0x0000000B WRITE 2\n");
}

TEST(Export, SaysWhatBecomesOfTheInstructions) {
  const std::string input = "1 64\n9 128 192\n";
  EXPECT_THAT(exported(input, ramulator_target()).notes, HasSubstr("gaps are averages"));
  EXPECT_THAT(exported(input, dramsim3_target()).notes, HasSubstr("one for each instruction"));
  EXPECT_THAT(exported("0a R\n", dramsim3_target()).notes, HasSubstr("one for each access"));
  EXPECT_THAT(exported(input, ramulator2_target()).notes, HasSubstr("counts of instructions"));
  EXPECT_THAT(exported("5000000000 6400000000\n", nvmain_target()).notes,
              HasSubstr("a cycle above"));
}

TEST(Export, RamulatorKeepsTheCountOfInstructions) {
  EXPECT_EQ(exported("1 64\n9 128 192\n2 64\n", ramulator_target()).bytes,
            "4 64\n4 128 192\n4 64\n");
}

// Each page by its order of first use, and whether it is written: all that a policy can see.
std::vector<std::pair<std::size_t, bool>> page_references(const Reading& reading,
                                                          bool with_writes) {
  const int shift = reading.header.page_numbers ? 0 : 12;
  std::map<std::pair<SpaceId, Address>, std::size_t> ids;
  std::vector<std::pair<std::size_t, bool>> references;
  for (const Access& access : reading.accesses) {
    for (Address page = access.address() >> shift; page <= access.last_address() >> shift; ++page) {
      references.emplace_back(ids.try_emplace({access.space(), page}, ids.size()).first->second,
                              with_writes && access.is_write());
    }
  }
  return references;
}

TEST(Export, EveryTargetReadsBackAsTheSameReferences) {
  RandomSource random(5);
  for (const bool page_numbers : {false, true}) {
    // A write follows a read and keeps within a page, so that Ramulator can hold it too.
    TraceBlock block;
    while (block.accesses.size() < 3000) {
      const auto space = static_cast<SpaceId>(random.below(3));
      block.accesses.emplace_back(random.chance(0.3) ? AccessKind::kFetch : AccessKind::kRead,
                                  random.below(1U << 20),
                                  Bytes{page_numbers ? 1 : 1 + random.below(9000)}, space);
      if (random.chance(0.7))
        block.accesses.emplace_back(AccessKind::kWrite, random.below(1U << 20), Bytes{1}, space);
    }
    const std::string pgt = encode_pgt({block, block}, {}, {.page_numbers = page_numbers}).bytes();
    for (const Target& target : export_targets()) {
      const Reading back = read_all(exported(pgt, target).bytes);
      const std::map<std::string_view, std::string_view> readers{{"dramsim3", "dramsim"},
                                                                 {"ramulator2", "rw-addr"}};
      EXPECT_EQ(back.header.format,
                readers.contains(target.name) ? readers.at(target.name) : target.name);
      EXPECT_TRUE(page_references(back, true) == page_references(read_all(pgt), target.has_writes))
          << target.name;
    }
  }
}

TEST(OracleGeneral, LinksReachAcrossALongTrace) {
  constexpr int kPages = 9001;
  std::string text;
  std::string expected;
  for (int request = 1; request <= 4 * kPages; ++request) {
    text += std::to_string(request % kPages) + "\n";
    expected += oracle_record(request % kPages, request <= 3 * kPages ? request + kPages : -1);
  }
  EXPECT_TRUE(exported(text, oracle_general_target()).bytes == expected);
}

TEST(OracleGeneral, IsToldFromItsRecords) {
  const std::string two = oracle_record(7, 2) + oracle_record(7, INT64_MAX);
  EXPECT_EQ(read_all(two).spelt(), "R7 R7");
  EXPECT_TRUE(read_all(two).header.page_numbers);
  EXPECT_EQ(refusal(two + "abc"), "t: record 3 is cut short");
  // This time starts with the bytes that mark gzip.
  EXPECT_EQ(read_all(repeated(oracle_record(1, -1, 0x8b1f), 8)).accesses.size(), 8U);
}

}  // namespace
}  // namespace pagegrind::test
