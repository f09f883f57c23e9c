// Sites and their table in a .pgt: whole, cut short and corrupt.
#include <gmock/gmock.h>

#include "sim/io/error.h"
#include "sim/trace/pgt/site_decoder.h"
#include "tests/trace/pgt/site_samples.h"

namespace pagegrind::test {
namespace {

using testing::HasSubstr;

std::unique_ptr<TraceReader> open_with_sites(const std::string& bytes) {
  auto reader = open_pgt(open_bytes("t.pgt", bytes), true);
  reader->ask_for(Detail::kSites);
  return reader;
}

TEST(PgtSites, ComeBackAsTheyWere) {
  for (std::uint64_t seed = 1; seed <= 20; ++seed) {
    const SitedTrace trace(seed, seed == 1 ? 140'000 : 1000);  // the first needs several batches
    const std::string bytes = trace.encode({.frame_accesses = seed * 20}).bytes();
    const auto reader = open_with_sites(bytes);
    ASSERT_TRUE(blocks_of(*reader) == trace.blocks) << seed;
    ASSERT_TRUE(reader->summary().sites == trace.table) << seed;
  }
}

TEST(PgtSites, AreSkippedUnlessAskedFor) {
  const SitedTrace trace(1, 50);
  const std::vector<TraceBlock> blocks = decode_pgt(trace.encode().bytes());
  EXPECT_TRUE(accesses_of(blocks) == accesses_of(trace.blocks));
  for (const TraceBlock& block : blocks) EXPECT_THAT(block.access_sites, testing::IsEmpty());
}

TEST(PgtSites, StayValidWithoutNamesInACutTrace) {
  const SitedTrace trace(1, 50);
  PgtFrames encoded = trace.encode({.frame_accesses = 0});
  encoded.frames.resize(1 + trace.blocks.size());
  const std::string bytes = encoded.bytes();
  const auto reader = open_with_sites(bytes);
  EXPECT_TRUE(blocks_of(*reader) == trace.blocks);
  const TraceSummary summary = reader->summary();
  EXPECT_THAT(summary.notes, testing::Contains(HasSubstr("names of the code were lost")));
  for (const TraceBlock& block : trace.blocks) {
    for (const SiteId site : block.access_sites) {
      ASSERT_EQ(summary.sites.locations.at(summary.sites.sites.at(index_of(site)).location),
                CodeLocation{});
    }
  }
}

std::string error_after(void (*damage)(SitedTrace&)) {
  SitedTrace trace(1, 50);
  damage(trace);
  const std::string bytes = trace.encode().bytes();
  try {
    blocks_of(*open_with_sites(bytes));
  } catch (const Error& error) {
    return error.what();
  }
  return {};
}

TEST(PgtSites, ATableThatCannotBeWalkedIsRefused) {
  EXPECT_EQ(error_after([](SitedTrace&) {}), "");
  EXPECT_THAT(error_after([](SitedTrace& trace) { trace.table.sites[7].caller = SiteId{7}; }),
              testing::ContainsRegex("t.pgt: corrupt at byte [0-9]+: site 7 is its own caller"));
  EXPECT_THAT(error_after([](SitedTrace& trace) {
                trace.table.sites[7].caller = SiteId{9};
                trace.table.sites[9].caller = SiteId{7};
              }),
              HasSubstr("site 7 is its own caller"));
  EXPECT_THAT(error_after([](SitedTrace& trace) { trace.table.sites[7].caller = SiteId{50}; }),
              HasSubstr("the table of sites lacks site 50"));
  EXPECT_THAT(error_after([](SitedTrace& trace) { trace.table.sites[7].location = 49; }),
              HasSubstr("the table of sites lacks location 49"));
  EXPECT_THAT(error_after([](SitedTrace& trace) { trace.blocks[0].touch_sites[0] = SiteId{50}; }),
              HasSubstr("lacks site 50"));
  EXPECT_THAT(error_after([](SitedTrace& trace) { trace.blocks[0].events[0].site = SiteId{50}; }),
              HasSubstr("lacks site 50"));
  EXPECT_THAT(
      error_after([](SitedTrace& trace) { trace.blocks[0].access_sites[0] = SiteId{1U << 24}; }),
      HasSubstr("the limit is 16777215"));
}

// One location and one site, with a column replaced.
std::string error_in_table(pgt::TableColumn column, std::string_view bytes) {
  pgt::SiteTableDecoder decoder;
  decoder.columns().fill({"\0", 1});
  decoder.columns()[pgt::kTableCallers] = "\x01";
  decoder.columns()[column] = bytes;
  try {
    decoder.decode();
  } catch (const std::exception& error) {  // also protozero's, which the batch's decoder words
    return error.what();
  }
  return {};
}

TEST(PgtSites, ImpossibleColumnsOfTheTableAreRefused) {
  EXPECT_EQ(error_in_table(pgt::kTableTexts, "\x01x"), "");
  EXPECT_THAT(error_in_table(pgt::kTableTexts, "\x02x"), HasSubstr("shorter"));
  EXPECT_THAT(error_in_table(pgt::kTableTexts, "\x01xx"), HasSubstr("longer"));
  EXPECT_THAT(error_in_table(pgt::kTableTexts, "\x81\x20"), HasSubstr("longer than 4096 bytes"));
  EXPECT_THAT(error_in_table(pgt::kTableFiles, "\x04"), HasSubstr("has not appeared"));
  EXPECT_THAT(error_in_table(pgt::kTableLines, "\x01"), HasSubstr("impossible line"));
  EXPECT_THAT(error_in_table(pgt::kTableCallers, "\x02"), HasSubstr("impossible index"));
  EXPECT_THAT(error_in_table(pgt::kTableCallers, {"\0", 1}), HasSubstr("impossible index"));
  EXPECT_THAT(error_in_table(pgt::kTableLocations, ""), HasSubstr("end of buffer"));
}

}  // namespace
}  // namespace pagegrind::test
