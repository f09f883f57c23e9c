#include <fmt/core.h>

#include <csignal>

#include "tests/capture/recording.h"

namespace pagegrind::test {
namespace {

class Refusals : public CaptureTest {
 protected:
  void expect_one_line(const std::string& script, int status, std::string_view words) const {
    const Outcome outcome = run(script);
    EXPECT_EQ(outcome.status, status) << script << "\n" << outcome;
    EXPECT_TRUE(says(outcome.err, words));
    EXPECT_EQ(std::ranges::count(outcome.err, '\n'), 1) << outcome;
    EXPECT_FALSE(workspace_.has("started")) << script;
  }
};

TEST_F(Refusals, BadUsageComesBeforeTheProgram) {
  for (const auto& [options, words] : std::vector<std::pair<std::string, const char*>>{
           {"run --policy clok", "did you mean 'clock'"},
           {"run --LL 1000,3,64", "must be a whole number"},
           {"run --LL 1M,16,1024", "line"},
           {"run --no-filter --D1 none", "--no-filter"},
           {"run --max-references 0", "at least 1"},
           {"run --csv -", "standard output"},
           {"record -o -", "standard output"},
           {"run --save x --json x", "two outputs"},
           {"run --in-process", "needs a size"},
           {"run --in-process --memory 10%", "footprint"},
           {"run --in-process --frames 9 --plugin mine.so", "shared library"},
           {"run --in-process --frames 9 --policy opt", "future"}}) {
    expect_one_line("pagegrind " + options + " -- touch started", 2, words);
  }
}

TEST_F(Refusals, AnOutputThatCannotBeWrittenOrIsTheProgramsInput) {
  for (const std::string option : {"record -o", "run --save", "run --csv"}) {
    expect_one_line("pagegrind " + option + " nowhere/x -- touch started", 125,
                    "nowhere/x: cannot write");
  }
  expect_one_line("echo kept > x; pagegrind record -o x -- touch started x", 2, "overwrite");
  EXPECT_EQ(workspace_.read("x"), "kept\n");
}

TEST_F(Refusals, AnOutputThatAnotherCaptureIsWriting) {
  const std::string bare = "env VALGRIND_LIB=$TOOL valgrind -q --tool=pagegrind --out=trace.pgt";
  const std::string driver = "pagegrind record -o trace.pgt";
  for (const std::string& first : {driver, driver + " --start-paused", bare}) {
    const Outcome outcome = run(fmt::format(R"(rm -f trace.pgt ready; ln -sf trace.pgt link
      {} $PROGRAMS/endings wait 2>/dev/null &
      await ready
      {} touch started; echo $?
      {} touch started; echo $?
      pagegrind run --save link touch started; echo $?
      kill $!; wait)",
                                            first, driver, bare));
    EXPECT_EQ(outcome.out, "125\n125\n125\n") << first << outcome;
    EXPECT_TRUE(says(outcome.err, "trace.pgt: another capture is writing this file"));
    EXPECT_FALSE(workspace_.has("started"));
    const Recording recording = load("trace.pgt");
    EXPECT_TRUE(recording.summary.complete);
    EXPECT_EQ(recording.header.command.back(), "wait");
  }
}

TEST_F(Refusals, AProgramThatCannotRun) {
  expect_one_line("pagegrind run -- no-such-program", 125, "no such program");
  expect_one_line("touch plain; pagegrind run -- ./plain", 125, "Permission denied");
  expect_one_line("cp /bin/true mine; pagegrind run -- mine", 125, "did you mean ./mine");
  expect_one_line("chmod u+s mine; pagegrind run -- ./mine", 125, "setuid");
  expect_one_line(R"(printf '\177ELF\1\1\1' > old; chmod +x old; pagegrind run -- ./old)", 125,
                  "32-bit");
}

TEST_F(Refusals, ATemporaryFolderThatCannotBeWritten) {
  expect_one_line("TMPDIR=/nowhere pagegrind run -- touch started", 125, "set TMPDIR");
}

TEST_F(Refusals, AMissingOrDifferentValgrind) {
  const std::string command =
      R"sh(PATH=$PWD "$(command -v pagegrind)" run -- /bin/touch started)sh";
  expect_one_line(command, 125, "Valgrind is not on PATH");
  workspace_.write("valgrind", "#!/bin/sh\necho valgrind-2.4.0\n");
  expect_one_line("chmod +x valgrind; " + command, 125, "build and install pagegrind again");
}

TEST_F(Refusals, AFailedLaunchKeepsTheOlderTrace) {
  const Outcome outcome =
      run("echo kept > x.pgt; pagegrind record -o x.pgt --valgrind-option=--nonsense true");
  EXPECT_EQ(outcome.status, 125) << outcome;
  EXPECT_EQ(workspace_.read("x.pgt"), "kept\n");
  run("pagegrind record -o new.pgt --valgrind-option=--nonsense true");
  EXPECT_FALSE(workspace_.has("new.pgt"));
}

TEST_F(Refusals, TheBareToolGivesItsReasons) {
  const std::string tool = "VALGRIND_LIB=$TOOL valgrind -q --tool=pagegrind ";
  expect_one_line(tool + "--policy=opt --frames=9 touch started", 2, "future");
  expect_one_line(tool + "--memory=10% touch started", 2, "footprint");
  expect_one_line(tool + "--out=nowhere/x touch started", 125, "cannot write");
}

#ifdef __x86_64__
TEST_F(Refusals, AnUnknownInstructionComesWithAHint) {
  const Outcome outcome = run("pagegrind record -o trace.pgt $PROGRAMS/instructions avx512");
  EXPECT_EQ(outcome.status, 128 + SIGILL) << outcome;
  EXPECT_TRUE(says(outcome.err, "-march=native"));
  EXPECT_TRUE(load("trace.pgt").summary.complete);
}
#endif

TEST_F(Refusals, AFullStackComesWithAHintThatWorks) {
  const std::string command = "pagegrind record -o trace.pgt $PROGRAMS/endings deep-stack";
  const Outcome outcome = run("ulimit -Ss 8192; " + command);
  EXPECT_EQ(outcome.status, 128 + SIGSEGV) << outcome;
  EXPECT_TRUE(says(outcome.err, "--valgrind-option=--main-stacksize="));
  EXPECT_EQ(run("ulimit -Ss 30000; " + command).status, 0);
  record("--valgrind-option=--main-stacksize=30000000 $PROGRAMS/endings deep-stack");
}

TEST_F(Refusals, AHugeDescriptorLimitIsLowered) {
  if (run("ulimit -n 100000").status != 0) GTEST_SKIP() << "the hard limit is not huge";
  EXPECT_EQ(run("ulimit -n 100000; pagegrind record -o trace.pgt sh -c 'ulimit -n'").out,
            "65536\n");
}

}  // namespace
}  // namespace pagegrind::test
