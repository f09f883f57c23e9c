// The captures in traces/ are whole, and are what their README says.
#include <gmock/gmock.h>

#include <filesystem>
#include <sstream>

#include "sim/io/byte_source.h"
#include "sim/io/console.h"
#include "sim/io/error.h"
#include "sim/trace/pgt/reader.h"
#include "tests/support/workspace.h"

namespace pagegrind::test {
namespace {

struct ShippedTrace : testing::TestWithParam<std::string> {
  static std::string path() { return source_path("traces/" + GetParam() + ".pgt"); }
};

TEST_P(ShippedTrace, IsCompleteAndMatchesItsRow) {
  const Outcome outcome =
      Workspace().run(fmt::format("set -eo pipefail; trace='{}'\n"
                                  "pagegrind info --json - \"$trace\" | jq .footprint_pages\n"
                                  "pagegrind info --json - --ignore-unmaps \"$trace\" | "
                                  "jq '.footprint_pages, .references, .reads, .writes'",
                                  path()));
  ASSERT_EQ(outcome.status, 0) << outcome;
  std::istringstream numbers(outcome.out);
  std::string row = "| `" + GetParam() + "` |";
  std::uint64_t number = 0;
  for (const int factor : {4, 4, 1, 1, 1}) {  // the footprints are in KiB
    ASSERT_TRUE(numbers >> number) << outcome;
    row += " " + grouped(number * factor) + " |";
  }
  EXPECT_THAT(read_file(source_path("traces/README.md")), testing::HasSubstr(row));
}

TEST_P(ShippedTrace, HasTheCachesOfItsNameAndNoPathOfItsMachine) {
  const TraceHeader header = open_pgt(open_file(path()))->header();
  CacheGeometry caches;
  if (GetParam().ends_with("-256k")) caches.ll = {Bytes{262144}, 8, Bytes{64}};
  EXPECT_TRUE(header.geometry == caches);
  EXPECT_FALSE(header.command.empty());
  EXPECT_THAT(header.command, testing::Each(testing::Not(testing::HasSubstr("/"))));
}

INSTANTIATE_TEST_SUITE_P(Desktop, ShippedTrace,
                         testing::Values("freecell", "gedit", "pdf-viewer", "photo-viewer",
                                         "music-player", "freecell-256k"));
INSTANTIATE_TEST_SUITE_P(Server, ShippedTrace,
                         testing::Values("sqlite", "redis", "python", "compile"));

TEST(ShippedTraces, TakeLessThan45MB) {
  std::uintmax_t bytes = 0;
  for (const auto& file : std::filesystem::recursive_directory_iterator(source_path("traces"))) {
    if (file.is_regular_file()) bytes += file.file_size();
  }
  EXPECT_LT(bytes, 45'000'000U);
}

TEST(ShippedTraces, LoseTheirKernelEventsInAMixWithANote) {
  const Outcome outcome =
      Workspace().run("pagegrind mix '" + source_path("traces/redis.pgt") + "' -o mix.pgt");
  EXPECT_THAT(outcome.err, testing::HasSubstr("redis.pgt: a mix leaves out its kernel events"));
}

TEST(Readme, ShowsTheTableThatItsCommandPrints) {
  const std::string command =
      "pagegrind replay --policy linux-mglru,linux-classic,clock,ws-clock --memory 40% "
      "traces/gedit.pgt";
  const Outcome table = Workspace().run("cd '" + source_path("") + "' && " + command +
                                        " | sed -n '/^Memory limit/,/^ws-clock/p'");
  EXPECT_THAT(read_file(source_path("README.md")),
              testing::HasSubstr("$ " + command + "\n...\n" + table.out + "...\n```"));
  EXPECT_THAT(read_file(source_path("scripts/quickstart")), testing::HasSubstr(command));
}

}  // namespace
}  // namespace pagegrind::test
