// `record --sites` on the programs of tests/programs/sites.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <algorithm>
#include <fstream>
#include <map>
#include <sstream>

#include "sim/trace/detail.h"
#include "tests/capture/recording.h"

namespace pagegrind::test {
namespace {

using Frames = std::vector<CodeLocation>;
using StacksByPage = std::map<std::uint64_t, std::string>;

// The outermost comes first.
Frames frames_of(const Recording& trace, SiteId site) {
  const SiteTable& table = trace.summary.sites;
  Frames frames;
  for (; site != kNoSite; site = table.sites.at(index_of(site)).caller) {
    frames.insert(frames.begin(), table.locations.at(table.sites.at(index_of(site)).location));
  }
  return frames;
}

// The test program's own functions, such as "main calls leaf".
std::string own_stack(const Recording& trace, SiteId site) {
  std::vector<std::string> names;
  for (const CodeLocation& frame : frames_of(trace, site)) {
    if (frame.file.find("programs/sites/") != std::string::npos) names.push_back(frame.function);
  }
  return fmt::format("{}", fmt::join(names, " "));
}

std::uint64_t arena_page(Address address) { return (address - ARENA_ADDRESS) / PAGE; }

// The site of the first touch that writes to each of the arena's first pages.
std::map<std::uint64_t, SiteId> first_stores(const Recording& trace) {
  std::map<std::uint64_t, SiteId> sites;
  for (const TraceBlock& block : trace.blocks) {
    for (std::size_t i = 0; i < block.touches.size(); ++i) {
      const std::uint64_t page = arena_page(block.touches[i].address);
      if (page < 8 && block.touches[i].is_write()) sites.emplace(page, block.touch_sites.at(i));
    }
  }
  return sites;
}

StacksByPage stacks_of_stores(const Recording& trace) {
  StacksByPage stacks;
  for (const auto& [page, site] : first_stores(trace)) stacks[page] = own_stack(trace, site);
  return stacks;
}

StacksByPage stacks_of_traffic(const Recording& trace, AccessKind kind) {
  StacksByPage stacks;
  for (const TraceBlock& block : trace.blocks) {
    for (std::size_t i = 0; i < block.accesses.size(); ++i) {
      const std::uint64_t page = arena_page(block.accesses[i].address());
      if (page >= 8 || block.accesses[i].kind() != kind) continue;
      stacks.emplace(page, own_stack(trace, block.access_sites.at(i)));
    }
  }
  return stacks;
}

std::vector<Event> events_of(const Recording& trace, EventKind kind) {
  std::vector<Event> found;
  for (const TraceBlock& block : trace.blocks) {
    std::ranges::copy_if(block.events, std::back_inserter(found),
                         [&](const Event& event) { return event.kind == kind; });
  }
  return found;
}

std::uint32_t line_of_stacks_c(std::string_view words) {
  std::ifstream source(source_path("tests/programs/sites/stacks.c"));
  std::uint32_t number = 1;
  for (std::string line; std::getline(source, line) && !says(line, words);) ++number;
  return number;
}

const StacksByPage kStacksOfCalls{{0, "main calls middle leaf"},
                                  {1, "main calls middle inlined"},
                                  {2, "main calls jumper leaf"},
                                  {3, "main calls"}};

class Sites : public CaptureTest {
 protected:
  Sites() { detail_ = Detail::kSites; }

  // Each page's touch, fill and write-back must have the same stack.
  void expect_stacks(const std::string& words, const StacksByPage& expected) const {
    const Recording trace = record("--sites " + words);
    EXPECT_EQ(stacks_of_stores(trace), expected);
    EXPECT_EQ(stacks_of_traffic(trace, AccessKind::kRead), expected);
    EXPECT_EQ(stacks_of_traffic(trace, AccessKind::kWrite), expected);
  }

  // Each block that the program printed must be allocated once, from that stack, and then freed.
  void expect_printed_blocks(const Recording& trace, const std::string& stack, int count) const {
    std::istringstream printed(workspace_.read("blocks"));
    Address address = 0;
    for (std::uint64_t size = 0; printed >> address >> size; --count) {
      std::string story;
      for (const TraceBlock& block : trace.blocks) {
        for (const Event& event : block.events) {
          if (event.address != address) continue;
          if (event.kind == EventKind::kAllocate && event.length.count == size) {
            story += own_stack(trace, event.site);
          } else if (event.kind == EventKind::kFree && story == stack) {
            story += ", freed";
          }
        }
      }
      EXPECT_EQ(story, stack + ", freed") << size << " bytes";
    }
    EXPECT_EQ(count, 0);
  }
};

TEST_F(Sites, NameCallsInlinedCallsAndTailCalls) {
  expect_stacks("$PROGRAMS/sites/stacks calls", kStacksOfCalls);

  const Recording trace = load("trace.pgt");
  const Frames frames = frames_of(trace, first_stores(trace).at(1));
  ASSERT_GE(frames.size(), 2);
  const CodeLocation& caller = frames[frames.size() - 2];
  EXPECT_EQ(caller.line, line_of_stacks_c("the inlined call"));
  EXPECT_FALSE(caller.inlined);
  EXPECT_EQ(frames.back().line, line_of_stacks_c("the inlined store"));
  EXPECT_TRUE(frames.back().inlined);
  EXPECT_EQ(frames.back().file, source_path("tests/programs/sites/stacks.c"));
  EXPECT_THAT(frames.back().object, testing::EndsWith("/sites/stacks"));
}

TEST_F(Sites, AreThereWithoutTheCaches) {
  const Recording trace = record("--sites --no-filter $PROGRAMS/sites/stacks calls");
  EXPECT_EQ(stacks_of_stores(trace), kStacksOfCalls);
  EXPECT_EQ(stacks_of_traffic(trace, AccessKind::kWrite), kStacksOfCalls);
}

TEST_F(Sites, FoldRecursion) {
  expect_stacks("$PROGRAMS/sites/stacks recursion",
                {{0, "main recursion descend descend leaf"}, {1, "main recursion leaf"}});
}

TEST_F(Sites, GiveAWriteBackToTheStoreThatDirtiedTheLine) {
  const Recording trace = record("--sites $PROGRAMS/sites/stacks dirtying");
  EXPECT_EQ(stacks_of_traffic(trace, AccessKind::kRead).at(0), "main dirtying reader");
  EXPECT_EQ(stacks_of_traffic(trace, AccessKind::kWrite).at(0), "main dirtying leaf");
  EXPECT_EQ(stacks_of_stores(trace).at(0), "main dirtying leaf");
}

TEST_F(Sites, FollowLongjmp) {
  expect_stacks("$PROGRAMS/sites/stacks jumps",
                {{0, "main jumps jump_back leaf"}, {1, "main jumps"}, {2, "main jumps leaf"}});
}

TEST_F(Sites, FollowSignalHandlersThatReturnOrJumpOut) {
  for (const auto& [word, name] :
       {std::pair("signals", "main signals"), std::pair("other-stack", "main other_stack")}) {
    const std::string outer = name;
    expect_stacks(fmt::format("$PROGRAMS/sites/stacks {}", word),
                  {{0, outer + " interrupted handler leaf"},
                   {1, outer + " interrupted"},
                   {2, outer + " crashing handler leaf"},
                   {3, outer}});
  }
}

TEST_F(Sites, KeepEachThreadsStackApart) {
  expect_stacks("$PROGRAMS/sites/stacks threads", {{0, "worker meet leaf"},
                                                   {1, "main threads meet leaf"},
                                                   {2, "worker meet leaf"},
                                                   {3, "main threads meet leaf"}});
}

TEST_F(Sites, GoOnAfterAForkAndStartAnewAfterAnExec) {
  StacksByPage expected = kStacksOfCalls;
  expected.insert(
      {{4, "main processes child leaf"}, {5, "main processes leaf"}, {6, "main processes"}});
  expect_stacks("$PROGRAMS/sites/stacks processes", expected);
}

TEST_F(Sites, GiveWhatTheKernelDoesToTheSystemCall) {
  const Recording trace = record("--sites $PROGRAMS/sites/stacks system-calls");
  EXPECT_EQ(stacks_of_stores(trace).at(0), "main system_calls read_into");
  const std::vector<Event> maps = events_of(trace, EventKind::kMap);
  const auto arena = std::ranges::find(maps, ARENA_ADDRESS, &Event::address);
  ASSERT_NE(arena, maps.end());
  EXPECT_EQ(own_stack(trace, arena->site), "main");
}

TEST_F(Sites, NameGeneratedCodeFromItsPerfMap) {
  const Recording trace = record(R"(--sites --  sh -c \
      'echo /tmp/perf-$$.map >name; exec "$0" generated /tmp/perf-$$.map' $PROGRAMS/sites/stacks)");
  run("rm $(<name)");
  const CodeLocation code = frames_of(trace, first_stores(trace).at(0)).back();
  EXPECT_EQ(code.function, "compiled script");
  EXPECT_EQ(code.object, "");
  EXPECT_EQ(arena_page(code.offset), 9);
}

TEST_F(Sites, NameLibrariesThatWereClosedAndDeleted) {
  run("cp $PROGRAMS/sites/*.so .");
  expect_stacks("$PROGRAMS/sites/allocations libraries ./first.so in_first ./second.so in_second",
                {{0, "main libraries in_first"}, {1, "main libraries in_second"}});
  EXPECT_FALSE(workspace_.has("first.so"));
}

// Clang writes no .debug_aranges.
TEST_F(Sites, UseASeparateDebugFileWithoutAnIndexOfAddresses) {
  const Outcome split = run(R"(
    objcopy --only-keep-debug --remove-section .debug_aranges $PROGRAMS/sites/stacks stacks.debug &&
    objcopy --strip-debug --add-gnu-debuglink stacks.debug $PROGRAMS/sites/stacks stacks)");
  ASSERT_EQ(split.status, 0) << split;
  expect_stacks("./stacks calls", kStacksOfCalls);
}

TEST_F(Sites, NameStrippedCodeByFileAndOffset) {
  run("cp $PROGRAMS/sites/allocations whole && strip whole -o stripped");
  const Recording trace = record("--sites ./stripped blocks");
  const std::vector<Event> blocks = events_of(trace, EventKind::kAllocate);
  const auto block = std::ranges::find(blocks, Bytes{10002}, &Event::length);
  ASSERT_NE(block, blocks.end());
  const CodeLocation code = frames_of(trace, block->site).back();
  EXPECT_EQ(code.object, workspace_.path("stripped"));
  EXPECT_EQ(code.file, "");
  EXPECT_EQ(run(fmt::format("addr2line -fe whole {:x} | head -1", code.offset)).out, "allocate\n");
  EXPECT_EQ(code.function + "\n",
            run("nm whole | sed -n 's/^0*\\(.*\\) T allocate$/stripped+0x\\1/p'").out);
}

TEST_F(Sites, FollowExceptionsAndDemangleCpp) {
  const Recording trace = record("--sites $PROGRAMS/sites/classes >blocks");
  const StacksByPage expected{{0, "main shop::stock(int) shop::Shelf<int>::operator<<(int)"},
                              {1, "main shop::stock(int) shop::Guard::~Guard()"},
                              {2, "main"}};
  EXPECT_EQ(stacks_of_stores(trace), expected);
  expect_printed_blocks(trace, "main shop::order()", 1);
}

TEST_F(Sites, DemangleRust) {
  const Outcome built = run(
      fmt::format("rustc -g -C opt-level=1 '{}'", source_path("tests/programs/sites/vectors.rs")));
  ASSERT_EQ(built.status, 0) << built;
  expect_printed_blocks(record("--sites ./vectors >blocks"), "vectors::main vectors::shop::order",
                        1);
}

TEST_F(Sites, WatchGlibcsAllocatorAndAPool) {
  expect_printed_blocks(record("--sites $PROGRAMS/sites/allocations blocks >blocks"),
                        "main blocks allocate", 9);
}

TEST_F(Sites, WatchJemalloc) {
  expect_printed_blocks(
      record("--sites env LD_PRELOAD=libjemalloc.so.2 $PROGRAMS/sites/allocations blocks >blocks"),
      "main blocks allocate", 10);
}

TEST_F(Sites, WatchTcmalloc) {
  const Recording trace = record(
      "--sites env LD_PRELOAD=libtcmalloc_minimal.so.4 $PROGRAMS/sites/allocations blocks >blocks");
  expect_printed_blocks(trace, "main blocks allocate", 9);
  EXPECT_THAT(
      trace.summary.sites.locations,
      testing::Contains(testing::Field(&CodeLocation::object, testing::HasSubstr("tcmalloc"))));
}

TEST_F(Sites, LeaveOutAllocationsThatStayInTheCaches) {
  const Recording trace = record("--sites $PROGRAMS/sites/allocations churn");
  EXPECT_LT(events_of(trace, EventKind::kAllocate).size(), 1000);
}

// What a simulation sees: sites, allocations, a touch's place in its page and the ids of processes
// are left out.
std::vector<TraceBlock> counted_part(Recording trace) {
  for (TraceBlock& block : trace.blocks) {
    reduce_to(Detail::kKernel, block);
    block.time_ns = 0;
    for (Touch& touch : block.touches) touch.address -= touch.address % PAGE;
    for (Event& event : block.events) {
      event.site = kNoSite;
      if (event.kind == EventKind::kProgram) event.number = 0;
    }
  }
  return trace.blocks;
}

TEST_F(Sites, ChangeNoCount) {
  for (const std::string words :
       {"$PROGRAMS/sites/classes >blocks", "$PROGRAMS/sites/stacks signals",
        "--skip-instructions 5000 --max-references 20000 --LL 64K,4,64 $PROGRAMS/sites/stacks "
        "recursion"}) {
    const Recording plain = record(words);
    const Recording with_sites = record("--sites " + words);
    EXPECT_EQ(plain.summary.filter, with_sites.summary.filter) << words;
    EXPECT_EQ(plain.summary.sites, SiteTable{});
    EXPECT_TRUE(counted_part(plain) == counted_part(with_sites)) << words;
  }
}

TEST_F(Sites, AreKeptByEveryCopyOfTheTrace) {
  const Outcome outcome = run(R"(
    pagegrind run --sites --save saved.pgt --policy clock --frames 50 $PROGRAMS/sites/stacks calls &&
    pagegrind convert saved.pgt -o copy.pgt)");
  ASSERT_EQ(outcome.status, 0) << outcome;
  const Recording saved = load("saved.pgt");
  const Recording copy = load("copy.pgt");
  EXPECT_EQ(stacks_of_stores(saved), kStacksOfCalls);
  EXPECT_TRUE(copy.blocks == saved.blocks);
  EXPECT_TRUE(copy.summary.sites == saved.summary.sites);
}

}  // namespace
}  // namespace pagegrind::test
