// What an output may replace, and how its name decides its compression.
#include <gmock/gmock.h>

#include "tests/support/workspace.h"

namespace pagegrind::test {
namespace {

using testing::HasSubstr;

class OutputFiles : public testing::Test, public Workspace {
 protected:
  OutputFiles() { run("pagegrind generate --references 300 --pages 40 -o a.pgt"); }

  void expect_spared(const std::string& command, const std::string& trace) const {
    const std::string before = read(trace);
    const Outcome outcome = run("pagegrind " + command);
    EXPECT_EQ(outcome.status, 2) << command << outcome;
    EXPECT_THAT(outcome.err, HasSubstr(trace + ": this is a trace")) << command;
    EXPECT_EQ(read(trace), before) << command;
  }
};

TEST_F(OutputFiles, NoOptionOfAnyCommandReplacesATrace) {
  run("cp a.pgt b.pgt; pagegrind replay --json r.json b.pgt");
  write("e.toml", "policy = 'lru'\nframes = 5\ntraces.t = {references = 100}\n");
  for (const char* command :
       {"replay --html *.pgt", "replay --csv *.pgt", "replay --json *.pgt", "curve --csv *.pgt",
        "info --json *.pgt", "policies --json a.pgt", "report --html a.pgt r.json",
        "experiment e.toml --csv a.pgt", "run --json a.pgt -- true"}) {
    expect_spared(command, "a.pgt");
  }
}

TEST_F(OutputFiles, NoFormatOfTraceIsReplaced) {
  const Outcome made = run(R"(set -e
    for to in dinero csv oracle-general; do pagegrind convert a.pgt --to $to -o $to; done
    gzip -k dinero; gzip <a.pgt >packed; tar cf several dinero csv; head -c 30 a.pgt >cut
    ln -s dinero link; printf 'x;y;q7;4096;z\n%.0s' 1 2 3 >table)");
  ASSERT_EQ(made.status, 0) << made;
  for (const std::string trace :
       {"dinero", "csv", "oracle-general", "dinero.gz", "packed", "several", "cut", "link"}) {
    expect_spared("replay a.pgt --csv " + trace, trace);
  }
  expect_spared("replay --columns address=4 --html table csv", "table");
}

TEST_F(OutputFiles, OlderResultsAreReplaced) {
  const Outcome outcome = run(R"(set -e
    echo some notes >notes; : >empty
    for out in results results.gz results.pgt notes empty; do
      for command in 'replay --csv' 'replay --json' 'replay --html' 'curve --csv' 'info --json' \
                     'replay --csv'; do
        pagegrind $command $out a.pgt
      done
    done)");
  EXPECT_EQ(outcome.status, 0) << outcome;
}

TEST_F(OutputFiles, AreCompressedByTheirEnding) {
  const Outcome outcome = run(R"(set -e -o pipefail
    pagegrind convert a.pgt --to dinero -o plain
    pagegrind replay --csv plain.csv a.pgt
    for pair in gz:gzip xz:xz zst:zstd bz2:bzip2 GZ:gzip; do
      ending=${pair%:*} tool=${pair#*:}
      pagegrind convert a.pgt --to dinero -o x.$ending
      $tool -dc <x.$ending | cmp plain
      pagegrind convert a.pgt -o x.pgt.$ending 2>notes
      test ! -s notes
      $tool -dc <x.pgt.$ending | cmp a.pgt
      pagegrind info x.pgt.$ending
      pagegrind replay --csv x.csv.$ending a.pgt
      $tool -dc <x.csv.$ending | cmp plain.csv
    done)");
  EXPECT_EQ(outcome.status, 0) << outcome;
}

TEST_F(OutputFiles, AFullDiskIsReportedThroughTheCompressor) {
  const Outcome outcome = run("ln -s /dev/full full.gz; pagegrind convert a.pgt -o full.gz");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.err, HasSubstr("full.gz: cannot write: No space left"));
}

}  // namespace
}  // namespace pagegrind::test
