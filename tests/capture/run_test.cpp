#include "sim/policy/registry.h"
#include "tests/capture/recording.h"

namespace pagegrind::test {
namespace {

class Running : public CaptureTest {
 protected:
  // Runs with --save, replays, and compares all but the trace's name. Returns the number of rows.
  int expect_replay_to_agree(const std::string& options, const std::string& replay_options,
                             const std::string& command) const {
    const Outcome outcome =
        run("pagegrind run --save trace.pgt --json live.json " + options + " -- " + command +
            " >/dev/null && pagegrind replay --json saved.json trace.pgt " + replay_options + R"( \
              >/dev/null && for kind in live saved; do
                jq '.results | map(del(.trace))' $kind.json > $kind; done &&
              cmp live saved && jq length live)");
    EXPECT_EQ(outcome.status, 0) << outcome;
    return outcome.status == 0 ? std::stoi(outcome.out) : 0;
  }
};

TEST_F(Running, LeavesTheProgramsStreamsAndStatusAlone) {
  for (const std::string command : {"run", "run --in-process --frames 50", "record -o trace.pgt"}) {
    const Outcome outcome = run(R"(printf 'a\0b' | pagegrind )" + command +
                                R"( -- sh -c 'cat; echo "$0" >&2; exit 7' --help)");
    EXPECT_EQ(outcome.status, 7) << outcome;
    EXPECT_EQ(outcome.out, std::string_view("a\0b", 3));
    EXPECT_TRUE(outcome.err.starts_with("--help\n")) << outcome;
    for (const char* words : {"stores", "written back", "still dirty"}) {
      EXPECT_TRUE(says(outcome.err, words));
    }
  }
}

TEST_F(Running, ClosedStreamsStayClosedAndSpoilNoFile) {
  const Outcome outcome = run(R"(pagegrind run --no-children --save trace.pgt --csv rows.csv -- \
    sh -c '/bin/true; [ ! -e /dev/fd/0 ] && [ ! -e /dev/fd/1 ]' <&- >&- 2>&-)");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_TRUE(load("trace.pgt").notes("not captured"));
  EXPECT_TRUE(workspace_.read("rows.csv").starts_with("trace,"));
}

TEST_F(Running, ASizeThatProvesTooSmallIsAFailureAndLeavesNoFolder) {
  const Outcome outcome =
      run("TMPDIR=$PWD pagegrind run --policy mhr-lru --memory 0.01% true; echo $?; ls -A");
  EXPECT_EQ(outcome.out, "125\n") << outcome;
  EXPECT_TRUE(says(outcome.err, "at least 2 frames"));
}

TEST_F(Running, TheSavedTraceSurvivesASimulationThatFails) {
  // The program caps the size of its parent's files, so the scratch files find no room. The trace
  // goes through a pipe, which has no size.
  for (const std::string command : {"run", "size", "why"}) {
    const Outcome outcome = run("trap '' XFSZ; rm -f trace.pgt; pagegrind " + command + R"( \
        --no-children --save >(cat >trace.pgt) -- \
        sh -c 'prlimit --pid $PPID --fsize=1; echo the program ends' 2>&1 | cat
      until pagegrind info trace.pgt >/dev/null 2>&1 || ((++tries > 50)); do sleep 0.1; done
      pagegrind replay trace.pgt)");
    EXPECT_EQ(outcome.status, 0) << command << outcome;
    for (const char* words : {"the program ends", "the trace is saved", "set TMPDIR"}) {
      EXPECT_TRUE(says(outcome.out, words)) << command;
    }
  }
}

TEST_F(Running, GivesTheResultsOfReplayingWhatItSaved) {
  EXPECT_EQ(expect_replay_to_agree("", "", "sh -c '$0 increment | $0 move' $PROGRAMS/memory"), 18);
  EXPECT_EQ(run("zstd -t trace.pgt").status, 0);
}

TEST_F(Running, InProcessPipedAndReplayedAgreeForEveryOnlinePolicy) {
  std::string online;
  int count = 0;
  const auto every_policy = Registry().parse("all");
  for (const PolicySpec& policy : *every_policy) {
    if (policy.is_online()) online += (count++ == 0 ? "" : ",") + policy.text;
  }
  const std::string sizes =
      " --frames 40 --memory 2M --seed 5 --warmup 1000 --subpage-size 1K --dram-share 30%";
  const std::string program = "xz -1 -T1 -c numbers";
  run("seq 40000 | rev > numbers");
  EXPECT_EQ(
      expect_replay_to_agree("--policy " + online + sizes, "--policy " + online + sizes, program),
      2 * count);
  EXPECT_EQ(expect_replay_to_agree("--in-process --policy all" + sizes,
                                   "--policy " + online + sizes, program),
            2 * count);
}

TEST_F(Running, InProcessTakesTheOtherSettingsToo) {
  const std::string options =
      " --policy clock,ws-clock:coefficient=0.5 --frames 30 --page-size 8K --device flash"
      " --late-writebacks merge --ignore-unmaps --interval 500";
  EXPECT_EQ(expect_replay_to_agree("--in-process" + options, options, "$PROGRAMS/memory move"), 2);
}

TEST_F(Running, TheHeaderHoldsOnlyTheCommandAsTyped) {
  const Recording recording = record("--D1 none -- true 'a b'");
  EXPECT_EQ(recording.header.command, (std::vector<std::string>{"true", "a b"}));
  EXPECT_EQ(recording.header.geometry, CacheGeometry{.d1 = std::nullopt});
  EXPECT_EQ(recording.header.origin + "\n", run("pagegrind --version").out);
  EXPECT_LT(recording.blocks.back().time_ns, 100'000'000'000);  // not the machine's uptime
}

TEST_F(Running, TheBareToolRecordsEachImageToAFileOfItsOwn) {
  const Outcome outcome = run(R"(export VALGRIND_LIB=$TOOL
    valgrind -q --tool=pagegrind $PROGRAMS/processes ping-pong && mv pagegrind.out.*.pgt first.pgt &&
    valgrind -q --tool=pagegrind --trace-children=yes --out=x.pgt $PROGRAMS/processes exec &&
    mv x.pgt.*.1 second.pgt && zstd -tq *.pgt)");
  ASSERT_EQ(outcome.status, 0) << outcome;
  EXPECT_EQ(load("first.pgt").story(), "r0 r2 r4 r6 r7");
  EXPECT_EQ(load("x.pgt").story(), "r0");
  EXPECT_EQ(load("second.pgt").story(), "r9");
  EXPECT_TRUE(load("x.pgt").summary.complete);
}

TEST_F(Running, TheBareToolPrintsTheCountsOfAReplay) {
  const Outcome outcome = run(R"(options="--policy=clock,craw --frames=20,500"
    VALGRIND_LIB=$TOOL valgrind -q --tool=pagegrind $options --out=trace.pgt \
      $PROGRAMS/memory increment 2>&1 | awk '$2 ~ /^c(lock|raw)$/ { print $2, $3, $4, $5, $6 }' > live
    pagegrind replay $options --json - trace.pgt | jq -r '.results[] |
      [.policy, .frames, .faults, .dirty_evictions, .written_bytes] | join(" ")' | diff - live &&
      wc -l < live)");
  EXPECT_EQ(outcome.out, "4\n") << outcome;
}

TEST_F(Running, GeditShowsResultsWhenItsWindowCloses) {
  workspace_.write("session", R"(pagegrind run -- gedit &
    window=$(timeout 400 xdotool search --sync --onlyvisible --name 'Untitled.* gedit') || kill $!
    while kill -0 $! 2>/dev/null; do
      xdotool windowfocus "$window" key ctrl+q 2>/dev/null
      sleep 1
    done
    wait $!)");
  const Outcome outcome =
      run(R"(env -u WAYLAND_DISPLAY HOME=$PWD XDG_RUNTIME_DIR=$PWD LC_ALL=C.UTF-8 \
    NO_AT_BRIDGE=1 GIO_USE_VFS=local xvfb-run -a dbus-run-session bash session 2>&1)");
  EXPECT_EQ(outcome.status, 0) << outcome;
  EXPECT_TRUE(says(outcome.out, "ws-clock"));
}

}  // namespace
}  // namespace pagegrind::test
