// In a .pgt of page numbers, an access is one page whatever its size.
#include <gtest/gtest.h>

#include "tests/support/workspace.h"
#include "tests/trace/pgt/samples.h"

namespace pagegrind::test {
namespace {

constexpr const char* kCounts = " | jq -c '[.references, .footprint_pages]'";

TEST(PageNumbers, ASizeIsNoCountOfPages) {
  using enum AccessKind;
  const TraceBlock block{
      {{kRead, 7, Bytes{4096}}, {kWrite, 4095, Bytes{64}}, {kRead, 7, Bytes{1}}}};
  const Workspace workspace;
  workspace.write("t.pgt", encode_pgt({block}, {}, {.page_numbers = true}).bytes());
  EXPECT_EQ(workspace.run(std::string("pagegrind info --json - t.pgt") + kCounts).out, "[3,2]\n");
  EXPECT_EQ(workspace.run("pagegrind convert t.pgt --to csv -o -").out,
            "op,page,space\nread,7,0\nwrite,4095,0\nread,7,0\n");
}

// 1.0.0 made this file from the ARC runs 10+3, 11+4, 100+1 and 10+2.
TEST(PageNumbers, RunsThatAnEarlierReleaseConvertedKeepTheirCounts) {
  const std::string path = source_path("tests/data/version-1.page-numbers.pgt");
  EXPECT_EQ(Workspace().run("pagegrind info --json - '" + path + "'" + kCounts).out, "[10,6]\n");
}

}  // namespace
}  // namespace pagegrind::test
