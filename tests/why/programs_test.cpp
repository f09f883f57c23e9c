// Real programs under the tool. tests/programs/blamed.c says what it does.
#include "tests/why/why_test.h"

#ifdef PAGEGRIND_TEST_PROGRAMS

namespace pagegrind::test {
namespace {

using testing::HasSubstr;

class Programs : public Why {
 protected:
  static void expect_close(const Json& of, const char* column, double worked_out) {
    EXPECT_NEAR(of[column].get<double>(), worked_out, worked_out * 0.03) << column << " of " << of;
  }

  void expect_worked_answers(const std::string& options) const {
    const Json code = rows(options);
    expect_close(row(code, "fill"), "cold_faults", 2048);
    expect_close(row(code, "fill"), "dirty_evictions", 2048);
    expect_close(row(code, "poke"), "faults", 4096);
    expect_close(row(code, "poke"), "dirty_evictions", 4096);
    expect_close(row(code, "scan"), "refaults", 3072);
    EXPECT_EQ(row(code, "scan")["dirty_evictions"], 0);
    EXPECT_EQ(rows(options + " --by line")[0]["name"], "poke at blamed.c:28");

    const Json data = rows(options + " --by allocation");
    const Json log = row(data, "allocate_log at blamed.c:12");
    expect_close(log, "faults", 1024);
    expect_close(log, "idle_bytes", 4 << 20);
    const Json table = row(data, "[anonymous] mapped by map_table at blamed.c:15");
    expect_close(table, "faults", 4096);
    expect_close(table, "dirty_evictions", 1024);
    expect_close(table, "used_share", 1);
    EXPECT_EQ(table["idle_bytes"], 0);
    const Json counters = row(data, PAGEGRIND_TEST_PROGRAMS "/blamed [bss]");
    expect_close(counters, "refaults", 3072);
    expect_close(counters, "used_share", 0.25);
  }
};

TEST_F(Programs, HaveTheAnswersThatWereWorkedOut) {
  output_of("pagegrind record --sites --LL 64K,8,64 -o t.pgt " PAGEGRIND_TEST_PROGRAMS "/blamed");
  expect_worked_answers("t.pgt --policy lru --memory 2M");
  expect_worked_answers("t.pgt --policy lru --memory 2M --model linux:page-cluster=0");
  expect_sums_of_replay("t.pgt --policy linux-classic --memory 2M", "allocation");
  expect_sums_of_replay("t.pgt --policy car --frames 12 --late-writebacks merge", "line");
}

TEST_F(Programs, AVectorIsNamedByTheLineThatMadeIt) {
  write("v.cpp",
        "#include <vector>\n"
        "int main(int count, char**) {\n"
        "  std::vector<char> bytes(count << 22, 1);\n"
        "  return bytes[0] + 2;\n"
        "}\n");
  const Outcome outcome =
      run("c++ -g v.cpp && pagegrind why --json out --by allocation --save t.pgt -- ./a.out");
  EXPECT_EQ(outcome.status, 3) << outcome;
  EXPECT_EQ(outcome.out, "");
  EXPECT_THAT(outcome.err, HasSubstr("main at v.cpp:3"));
  expect_close(row(Json::parse(read("out"))["rows"], "main at v.cpp:3"), "cold_faults", 1024);
  // The names are in the trace.
  run("rm a.out v.cpp");
  EXPECT_EQ(rows("t.pgt --by allocation"), Json::parse(read("out"))["rows"]);
}

TEST_F(Programs, ProcessesAndMappingsNeedNoSites) {
  output_of("pagegrind record -o t.pgt -- sh -c '" PAGEGRIND_TEST_PROGRAMS "/blamed; :'");
  for (const std::string model : {"papers", "linux"}) {
    const std::string options = "t.pgt --policy lru --memory 4M --model " + model;
    const Json processes = rows(options + " --by process");
    EXPECT_THAT(processes[0]["name"].get<std::string>(), HasSubstr("blamed (pid "));
    expect_close(row(rows(options), "[anonymous] 4 MiB at"), "cold_faults", 1024);
    expect_sums_of_replay(options, "mapping");
  }
}

}  // namespace
}  // namespace pagegrind::test

#endif
