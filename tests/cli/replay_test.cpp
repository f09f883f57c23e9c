#include <gtest/gtest.h>

#include <algorithm>

#include "tests/support/workspace.h"

namespace pagegrind::test {
namespace {

class Replay : public ::testing::Test, public Workspace {
 protected:
  // Belady's anomaly: pages 1 2 3 4 1 2 5 1 2 3 4 5, the first and the seventh written.
  Replay() {
    write("belady",
          "0x1000 W\n0x2000 R\n0x3000 R\n0x4000 R\n0x1000 R\n0x2000 R\n0x5000 W\n0x1000 R\n"
          "0x2000 R\n0x3000 R\n0x4000 R\n0x5000 R\n");
  }

  void expect_refused(const std::string& arguments, int status, std::string_view message) const {
    const Outcome outcome = run("pagegrind " + arguments);
    EXPECT_EQ(outcome.status, status) << arguments;
    EXPECT_EQ(outcome.out, "") << arguments;
    EXPECT_EQ(std::ranges::count(outcome.err, '\n'), 1) << outcome;
    EXPECT_NE(outcome.err.find(message), std::string::npos) << outcome;
  }
};

TEST_F(Replay, TheTableIsAlignedWithUnitsAndRelativeToClock) {
  EXPECT_EQ(run("pagegrind replay --policy lru,clock,opt --frames 3 belady").out,
            "belady\n"
            "12 references, 17% of them writes, to 5 pages of 4 KiB (20 KiB)\n"
            "Swap device: pcm, with sub-pages of 512 B\n"
            "\n"
            "Memory: 3 frames (12 KiB)\n"
            "policy  faults /clock  first touch  swap writes  written /clock     time /clock\n"
            "lru         10   1.11            5            2    1 KiB   2.00  40.6 us   1.22\n"
            "clock        9   1.00            5            1    512 B   1.00  33.4 us   1.00\n"
            "opt          7   0.78            5            1    512 B   1.00    27 us   0.81\n"
            "\nfirst touch: those of the faults that no amount of memory would spare\n");
}

// With 1 MiB nothing is evicted, and a new anonymous page is no major fault.
TEST_F(Replay, TheTableOfLinuxSpeaksAsTheKernelDoes) {
  const std::string table = run("pagegrind replay --policy linux-mglru --memory 1M belady").out;
  for (const char* part :
       {"\nWith no limit, the peak is ", "\nModel: linux, with swap and files on nvme\n",
        "\nMemory limit: 1 MiB\npolicy       major faults  minor  swap ins  swap outs  file reads",
        "\nlinux-mglru             0  "}) {
    EXPECT_NE(table.find(part), std::string::npos) << part << table;
  }
  for (const char* of_the_papers : {"first touch", "sub-pages", "frames"}) {
    EXPECT_EQ(table.find(of_the_papers), std::string::npos) << table;
  }
}

TEST_F(Replay, TheCsvHasThePromisedColumnsInOrder) {
  const std::string csv = run("pagegrind replay --policy fifo --frames 3,4 --csv - belady").out;
  EXPECT_TRUE(csv.starts_with(
      "trace,policy,frames,page_size,references,reads,writes,faults,cold_faults,hit_ratio,"
      "writeback_faults,evictions,dirty_evictions,written_bytes,written_bytes_whole_page,"
      "dirty_at_end,max_page_writes,time_ns,cold_time_ns,energy_nj,dram_frames,pcm_frames,"
      "pcm_writes,pcm_writes_in_place,pcm_fills,migrations_to_pcm,migrations_to_dram,"
      "migration_evictions,memory,footprint_pages,subpage_size,device,dram_share,warmup,seed,"
      "late_writebacks,ignore_unmaps,complete,trace_hash"))
      << csv;
  EXPECT_NE(csv.find("\nbelady,fifo,3,4096,12,10,2,9,5,0.25,,6,1,512,4096,1,1,33400,16000,32153.6,"
                     ",,,,,,,,3,5,512,pcm,,0,1,fault,false,true,"),
            std::string::npos)
      << csv;
  EXPECT_NE(csv.find("\nbelady,fifo,4,4096,12,10,2,10,"), std::string::npos) << csv;
}

TEST_F(Replay, TheJsonHasTheCsvsNamesAndValues) {
  const Outcome outcome = run(R"(
    pagegrind replay --policy all --frames 3 --csv r.csv --json r.json belady >table
    jq -r '.results | map(del(.series)) | (.[0] | keys_unsorted), (.[] | [.[]]) |
           map(if . == null then "" else tostring end) | join(",")' r.json | diff - r.csv
    pagegrind policies --json - | jq -r '.[] | select(.kind != "linux").name' |
      diff - <(jq -r '.results[].policy' r.json)
    grep -c '^mhr-lru' table)");
  EXPECT_EQ(outcome.out, "2\n") << outcome;
}

TEST_F(Replay, DefaultsAreThePapersPoliciesAtTenAndThirtyPercent) {
  EXPECT_EQ(run(R"(pagegrind replay --json - - <belady |
                   jq -rc '[.results[].policy][:9], ([.results[].memory] | unique)')")
                .out,
            R"(["clock","ws-clock","car","cart","cfclock","craw","clock-w","lru","opt"])"
            "\n[\"10%\",\"30%\"]\n");
}

TEST_F(Replay, SpellingOutTheListedDefaultsChangesNothing) {
  const Outcome outcome = run(R"sh(
    set -e -o pipefail
    pagegrind generate --references 2000 --pages 60 -o toy.pgt
    spelt=$(pagegrind policies --json - | jq 'map(select(.kind != "linux"))' |
      jq -r 'map([.name, (.parameters[] | .name + "=" + .default)] | join(":")) | join(",")')
    counts() { pagegrind replay --policy "$1" --frames 20 --csv - toy.pgt | cut -d, -f3-; }
    counts all >plain
    counts "$spelt" | diff plain -
    echo "$spelt")sh");
  EXPECT_EQ(outcome.status, 0) << outcome;
  EXPECT_NE(outcome.out.find(",log:window=all:hotness=none,"), std::string::npos) << outcome;
}

TEST_F(Replay, NamesStayText) {
  const Outcome outcome = run(R"(
    cp belady '=1+1,"x"'; cp belady $'\e[2J\xff'
    pagegrind replay --policy lru --frames 1 --csv r.csv --json r.json '=1+1,"x"' $'\e[2J\xff' &&
    jq -e . r.json >/dev/null)");
  EXPECT_EQ(outcome.status, 0) << outcome;
  EXPECT_NE(outcome.out.find("\n\\x1b[2J\\xff\n"), std::string::npos) << outcome;
  EXPECT_NE(read("r.csv").find("\n\"'=1+1,\"\"x\"\"\",lru,"), std::string::npos);
}

TEST_F(Replay, BadUsageSaysWhatIsAllowed) {
  const std::pair<const char*, const char*> cases[] = {
      {"--policy clok", "did you mean 'clock'"},
      {"--policy cflru:window=2", "from 0 to 1"},
      {"--policy clock:foo=1", "initial-bit"},
      {"--policy ws-clock:coefficient=inf", "at least 0"},
      {"--policy log:window=5:hotness=0.4", "not both"},
      {"--policy lru,,fifo", "unknown policy ''"},
      {"--policy ''", "--policy: the list is empty"},
      {"--policy mhr-lru --frames 1", "at least 2 frames"},
      {"--frames 0", "from 1 to"},
      {"--frames -1", "from 1 to"},
      {"--memory 64", "bytes with a unit"},
      {"--memory 0%", "above 0%"},
      {"--memory 1K", "from one page"},
      {"--page-size 3000", "power of two from 512 to 2M"},
      {"--subpage-size 8K", "to 4K"},
      {"--device flush", "did you mean 'flash'"},
      {"--device custom", "give its times"},
      {"--dram-share 100%", "below 100%"},
      {"--late-writebacks merge", "cache-filtered"},
      {"--jobs 0", "from 1 to"},
      {"--csv belady", "would overwrite the input"},
      {"--csv - --json -", "two outputs"},
      {"--csv ''", "empty"},
  };
  for (const auto& [options, message] : cases) {
    expect_refused(std::string("replay ") + options + " belady", 2, message);
  }
}

TEST_F(Replay, AFailureLeavesEarlierResultsAlone) {
  write("r.csv", "earlier");
  write("broken", read("belady") + "1000 X\n");
  expect_refused("replay --csv r.csv belady broken", 1, "broken:13");
  expect_refused("replay --csv r.csv belady absent", 1, "absent: cannot read");
  expect_refused("replay --csv r.csv --warmup 12 belady", 1, "leaves none");
  expect_refused("replay --csv absent/r.csv belady", 1, "absent/r.csv");
  expect_refused("replay belady >/dev/full", 1, "No space left");
  EXPECT_EQ(read("r.csv"), "earlier");
}

TEST_F(Replay, ACutTraceGivesNoNumberWithoutSayingSo) {
  run("pagegrind generate --references 900000 -o whole.pgt; head -c -50000 whole.pgt >cut.pgt");
  expect_refused("replay cut.pgt", 1, "--allow-incomplete");
  const Outcome allowed =
      run("pagegrind replay --policy lru --allow-incomplete --json r.json cut.pgt;"
          "jq '.results[0].complete' r.json");
  EXPECT_NE(allowed.out.find("INCOMPLETE"), std::string::npos) << allowed;
  EXPECT_TRUE(allowed.out.ends_with("\nfalse\n")) << allowed;
  const Outcome info =
      run("pagegrind info --json i.json cut.pgt >/dev/null; echo $?; jq .complete i.json");
  EXPECT_EQ(info.out, "1\nfalse\n") << info;
}

TEST_F(Replay, InfoGivesTotals) {
  EXPECT_EQ(run("pagegrind info --json - belady |"
                "jq -c '[.format, .references, .reads, .writes, .footprint_pages, .complete]'")
                .out,
            "[\"addr-rw\",12,10,2,5,true]\n");
}

TEST_F(Replay, TheCurveHasEverySize) {
  EXPECT_EQ(run("pagegrind curve --csv - belady | cut -d, -f1,2,4,5").out,
            "frames,faults,dirty_evictions,written_bytes\n"
            "1,12,2,1024\n2,12,2,1024\n3,10,2,1024\n4,8,2,1024\n5,5,0,0\n");
}

}  // namespace
}  // namespace pagegrind::test
