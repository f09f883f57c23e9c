// Results are matched by their trace's hash, so it must never change. 1.0.0 printed these values.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include "tests/support/workspace.h"

namespace pagegrind::test {
namespace {

std::string hash_of_trace(const Workspace& workspace, const std::string& path) {
  constexpr const char* kCommand =
      "pagegrind replay --policy lru --frames 2 --json - '{}' | jq -j '.results[0].trace_hash'";
  return workspace.run(fmt::format(kCommand, path)).out;
}

TEST(TraceHash, OfEveryKindOfAccessAndEventIsAsItWas) {
  EXPECT_EQ(hash_of_trace({}, source_path("tests/data/version-1.pgt")), "4429b8590c7d87c5");
}

TEST(TraceHash, OfPageNumbersIsAsItWas) {
  EXPECT_EQ(hash_of_trace({}, source_path("tests/data/version-1.page-numbers.pgt")),
            "d2a990ef87073689");
}

TEST(TraceHash, OfTextIsAsItWas) {
  const Workspace workspace;
  workspace.write("lackey.log", "I 400000,4\n L 1ffc,8\n M 3000,4\n S 1000,1\n");
  EXPECT_EQ(hash_of_trace(workspace, "lackey.log"), "f183579cfc3d9f35");
  workspace.write("spaces.csv",
                  "op,address,size,space\nread,0x1ffc,8,a\nwrite,0x3000,4,b\nfetch,0x400000,2,a\n");
  EXPECT_EQ(hash_of_trace(workspace, "spaces.csv"), "45c7ddfa4115f204");
}

}  // namespace
}  // namespace pagegrind::test
