// `pagegrind size` on a trace. tests/capture/size_test.cpp has it run programs.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "tests/support/workspace.h"

namespace pagegrind::test {
namespace {

using nlohmann::json;
using testing::HasSubstr;

constexpr std::uint64_t kPageBytes = 4096;

// Writes 4,096 pages once, and then the first 1,024 of them 30 times over.
class SizeCommand : public testing::Test, public Workspace {
 protected:
  SizeCommand() {
    std::string lines;
    const auto sweep_pages = [&](std::uint64_t count) {
      for (std::uint64_t page = 0; page < count; ++page) {
        lines += fmt::format("0x{:x} W\n", 0x10000000 + page * kPageBytes);
      }
    };
    sweep_pages(4096);
    for (int round = 0; round < 30; ++round) sweep_pages(1024);
    write("trace.txt", lines);
  }

  json json_of(const std::string& command) const {
    const Outcome outcome = run("pagegrind " + command + " --json - trace.txt");
    EXPECT_EQ(outcome.status, 0) << outcome;
    return json::parse(outcome.out);
  }

  json replayed(const std::string& model, std::uint64_t limit) const {
    return json_of(fmt::format("replay --policy linux-mglru --model {} --frames {}", model,
                               limit / kPageBytes))["results"][0];
  }
};

TEST_F(SizeCommand, ThePeakIsEveryPageAndItsPageTables) {
  const json answer = json_of("size");
  EXPECT_EQ(answer["anonymous_bytes"], 4096 * kPageBytes);
  EXPECT_EQ(answer["page_cache_bytes"], 0);
  // 16 MiB take eight tables and a few above them, and Linux charges 64 pages at a time.
  EXPECT_EQ(answer["page_tables_bytes"], 64 * kPageBytes);
  EXPECT_EQ(answer["peak_bytes"], (4096 + 64) * kPageBytes);
  EXPECT_EQ(answer["kernel_events"], false);
}

// A page that goes to swap and back costs up to 0.1 ms, so 5% of 10 s pays for each to do so once.
// It does not pay for 30,000 more.
TEST_F(SizeCommand, WithSwapTheHotPagesAreEnoughAndWithoutItAllAreNeeded) {
  const json answer = json_of("size --run-time 10s");
  EXPECT_GE(answer["enough_bytes"], 800 * kPageBytes);
  EXPECT_LE(answer["enough_bytes"], 2048 * kPageBytes);
  EXPECT_GT(answer["least_without_swap_bytes"], 4096 * kPageBytes);
  EXPECT_LE(answer["least_without_swap_bytes"], answer["peak_bytes"]);
  EXPECT_EQ(answer["suggested_limit_bytes"], 18 << 20);
}

TEST_F(SizeCommand, TheCurveIsWhatReplayGives) {
  const json answer = json_of("size --run-time 2s --slowdown 10%");
  const double unlimited_ns = replayed("linux", 1 << 30)["time_ns"];
  for (const json& point : answer["curve"]) {
    const bool is_enough = point["limit_bytes"] >= answer["enough_bytes"];
    if (point["ending"] != "finished") {
      EXPECT_FALSE(is_enough);
      continue;
    }
    const json row = replayed("linux", point["limit_bytes"]);
    const double slowdown = (row["time_ns"].get<double>() - unlimited_ns) / 2e9;
    EXPECT_EQ(point["major_faults"], row["major_faults"]);
    EXPECT_NEAR(point["slowdown"].get<double>(), slowdown, 1e-6);
    EXPECT_TRUE(slowdown <= 0.1 || !is_enough) << point;
  }
  const std::uint64_t least = answer["least_without_swap_bytes"];
  EXPECT_EQ(replayed("linux:swap=off", least)["oom_killed"], false);
  EXPECT_EQ(replayed("linux:swap=off", least / 100 * 96)["oom_killed"], true);
}

TEST_F(SizeCommand, AModelWithNoSwapHasOneCurve) {
  const json answer = json_of("size --model linux:swap=off --run-time 10");
  EXPECT_EQ(answer["enough_bytes"], answer["least_without_swap_bytes"]);
  EXPECT_EQ(answer["curve"], answer["curve_without_swap"]);
}

TEST_F(SizeCommand, ThreadsAndPipesChangeNothing) {
  const Outcome outcome = run(R"(
    pagegrind size --run-time 0m10.0s --jobs 1 --csv one.csv - <trace.txt &&
    cat trace.txt | pagegrind size --run-time "10 s" --jobs 3 --csv three.csv - &&
    cmp one.csv three.csv && pagegrind size --csv one.csv trace.txt)");
  EXPECT_EQ(outcome.status, 0) << outcome;
  EXPECT_THAT(read("three.csv"),
              testing::StartsWith("trace,peak_bytes,enough_bytes,least_without_swap_bytes,"));
}

TEST_F(SizeCommand, SaysWhatItAssumesAndWhatToPaste) {
  const Outcome outcome = run("pagegrind size --device ssd trace.txt | tr '\\n' ' '");
  for (const char* words : {"16 MiB of anonymous memory", "no kernel events", "device ssd",
                            "--run-time", "<- enough", "--memory 18m", "MemoryMax=18M", "18Mi}"}) {
    EXPECT_THAT(outcome.out, HasSubstr(words));
  }
}

TEST_F(SizeCommand, FailAboveExitsWithThreeAndStillAnswers) {
  const std::uint64_t enough = json_of("size")["enough_bytes"];
  EXPECT_EQ(run(fmt::format("pagegrind size --fail-above {} trace.txt", enough)).status, 0);
  const Outcome outcome =
      run(fmt::format("pagegrind size --fail-above {} --json a.json trace.txt", enough - 1));
  EXPECT_EQ(outcome.status, 3);
  EXPECT_THAT(outcome.err, HasSubstr("--fail-above"));
  EXPECT_TRUE(has("a.json"));
}

TEST_F(SizeCommand, SaysHowToRunAProgramThatIsGivenAsATrace) {
  for (const char* command : {"pagegrind size /bin/ls", "pagegrind why ./job"}) {
    const Outcome outcome = run(std::string("echo '#!/bin/sh' >job; chmod +x job; ") + command);
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.err, HasSubstr("put -- before its name"));
  }
}

TEST_F(SizeCommand, RefusesWhatMakesNoSense) {
  const std::string before = read("trace.txt");
  for (const auto& [options, cause] :
       std::vector<std::pair<std::string, std::string>>{{"--slowdown 5", "percentage"},
                                                        {"--run-time=-1s", "time above 0"},
                                                        {"--run-time inf", "time above 0"},
                                                        {"--fail-above lots", "must be a size"},
                                                        {"--model papers", "needs linux"},
                                                        {"--policy lru,clock", "one policy"},
                                                        {"--policy opt", "future"},
                                                        {"--save a.pgt", "for a program"},
                                                        {"--html trace.txt", "trace.txt"}}) {
    const Outcome outcome = run("pagegrind size " + options + " trace.txt");
    EXPECT_EQ(outcome.status, 2) << options;
    EXPECT_THAT(outcome.err, HasSubstr(cause));
  }
  EXPECT_EQ(read("trace.txt"), before);
}

}  // namespace
}  // namespace pagegrind::test
