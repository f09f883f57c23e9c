// Each format, as the viewer that it is for reads it. made_trace.h works out the figures.
#include "tests/why/why_test.h"

namespace pagegrind::test {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;

class Viewers : public Why {
 protected:
  void show(const std::string& options) const {
    write("t.pgt", trace_of_odd_names());
    // Twice, since each format must also replace its own older file.
    const std::string command = "pagegrind why --policy lru --frames 10 t.pgt " + options + "\n";
    output_of(command + command);
  }
};

TEST_F(Viewers, CallgrindAnnotate) {
  show("--callgrind out");
  const std::string viewer =
      "callgrind_annotate --auto=no --show-percs=no --show=refaults out 2>&1";
  EXPECT_THAT(output_of(viewer + " --threshold=100"),
              AllOf(ContainsRegex("600 +PROGRAM TOTALS"), Not(HasSubstr("WARNING")),
                    ContainsRegex("300 +/src/made.c:Log& operator<<\\(Log&"),
                    ContainsRegex("200 +/src/made.c:</script><img"),
                    ContainsRegex("100 +/src/made.c:=cmd[^\n]*fn=x 12")));
  EXPECT_THAT(output_of(viewer + " --inclusive=yes"),
              AllOf(ContainsRegex("600 +/src/made.c:main"),
                    ContainsRegex("500 +/src/made.c:Log& operator<<")));
}

TEST_F(Viewers, GoToolPprof) {
  show("--pprof out --measure refaults");
  const std::string viewer = "gzip -t out; HOME=$PWD go tool pprof -top ";
  EXPECT_THAT(output_of(viewer + "out 2>&1"),
              AllOf(HasSubstr("Type: refaults"), HasSubstr("of 600 total"),
                    ContainsRegex("300 [^\n]* 500 [^\n]* Log& operator<<\\(Log&, std::array<int"),
                    HasSubstr(kMarkupName), Not(HasSubstr("symbolization"))));
  EXPECT_THAT(output_of(viewer + "-lines -sample_index=dirty_evictions out"),
              ContainsRegex("100 +100%[^\n]* main /src/made.c:5"));
}

TEST_F(Viewers, FlamegraphPl) {
  const std::string viewer = "perl /usr/share/perl5/Devel/NYTProf/flamegraph.pl out 2>&1";
  show("--folded out");
  // It shows angle brackets as round ones.
  EXPECT_THAT(output_of(viewer),
              AllOf(HasSubstr("main (700 samples"), HasSubstr("const&amp;) (500 samples"),
                    HasSubstr("alert(1))(!-- (200 samples"), HasSubstr("fn=x_12 (100 samples"),
                    Not(HasSubstr("Ignored"))));
  show("--folded out --by allocation --measure written_bytes");
  EXPECT_EQ(read("out"), "main;load 51200\n");
  show("--folded out --by process");
  EXPECT_EQ(read("out"), "made (pid 7) 700\n");
}

TEST_F(Viewers, ACsvReader) {
  show("--csv out");
  EXPECT_EQ(
      output_of("python3 -c \"import csv\n"
                "for row in csv.DictReader(open('out')): print(row['name'], row['faults'])\""),
      std::string(kShiftName) + " 300\n" + kMarkupName + " 200\n'" + kFormulaName +
          " 100\nmain 100\n");
}

}  // namespace
}  // namespace pagegrind::test
