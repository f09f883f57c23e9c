// Who is charged for what, on traces whose every access is known.
#include "sim/why/heap.h"
#include "sim/why/own_code.h"
#include "tests/why/why_test.h"

namespace pagegrind::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;
using enum AccessKind;

constexpr const char* kTenFrames = " --policy lru --frames 10 t.pgt";

TEST_F(Why, AWriteBelongsToTheCodeThatDirtiedThePageAndNotToWhatEvictedIt) {
  MadeTrace trace;
  trace.use(trace.site(kNoSite, "loads"), kRead, 0, 8);
  trace.use(trace.site(kNoSite, "dirties"), kWrite, 0, 5);
  trace.use(trace.site(kNoSite, "writes_again"), kWrite, 0, 5);
  trace.use(trace.site(kNoSite, "evicts"), kRead, 100, 10);
  trace.use(kNoSite, kRead, 0, 2);
  write("t.pgt", trace.bytes());
  EXPECT_EQ(output_of(std::string("pagegrind why --csv -") + kTenFrames + " | cut -d, -f1-5"),
            "name,faults,cold_faults,dirty_evictions,written_bytes\n"
            "dirties,0,0,5,2560\n(not attributed),2,0,0,0\nevicts,10,10,0,0\nloads,8,8,0,0\n");
}

TEST_F(Why, AnAllocationIsNamedByTheUsersOwnFrames) {
  MadeTrace trace;
  const auto allocate = [&](std::uint32_t main_line, Address page, std::uint64_t pages) {
    const SiteId make = trace.site(trace.site(kNoSite, "main", main_line), "make", 9);
    const SiteId library = trace.site(make, "allocate", 137, "/usr/include/c++/12/bits/new.h");
    trace.allocate(library, page, pages);
  };
  allocate(20, 0, 30);
  allocate(21, 30, 20);
  trace.use(trace.site(trace.site(kNoSite, "clear", 3), "__memset_avx2"), kWrite, 0, 55);
  write("t.pgt", trace.bytes());

  const Json table = rows(std::string("--by allocation") + kTenFrames);
  EXPECT_EQ(row(table, "make at made.c:9, from main at made.c:20")["faults"], 30);
  EXPECT_EQ(row(table, "make at made.c:9, from main at made.c:21")["faults"], 20);
  EXPECT_EQ(row(table, "[anonymous] 256 MiB")["faults"], 5);
  EXPECT_EQ(table[0]["hot_line"], "clear at made.c:3");
  EXPECT_EQ(rows(std::string("--by line") + kTenFrames)[0]["name"], "__memset_avx2 at made.c:1");
  EXPECT_EQ(rows(std::string("--by line --own-code") + kTenFrames)[0]["name"], "clear at made.c:3");
  EXPECT_EQ(rows(std::string("--by stack") + kTenFrames)[0]["name"], "clear; __memset_avx2");
}

TEST_F(Why, ALauncherHasItsLibrariesForItsOwnCode) {
  const auto allocator_with = [&](const char* source_of_main) {
    MadeTrace trace;
    SiteId site = trace.site(kNoSite, "main", 1, source_of_main);
    for (int i = 0; i < 150; ++i) site = trace.site(site, "draw", 0, "", "/usr/lib/libapp.so.1");
    trace.allocate(trace.site(site, "g_malloc", 0, "", "/usr/lib/libglib-2.0.so.0"), 0, 20);
    trace.use(site, kWrite, 0, 20);
    write("t.pgt", trace.bytes());
    return rows(std::string("--by allocation") + kTenFrames)[0]["name"];
  };
  EXPECT_EQ(allocator_with(""), "draw at libapp.so.1+0x98");
  EXPECT_EQ(allocator_with("/src/main.c"), "main at main.c:1");
}

TEST_F(Why, AChildInheritsItsParentsAllocations) {
  MadeTrace trace;
  trace.allocate(trace.site(kNoSite, "before_fork"), 0, 20);
  trace.add({.kind = EventKind::kFork, .number = 1});
  trace.add({.kind = EventKind::kProgram, .space = SpaceId{1}, .number = 8, .name = "made"});
  trace.allocate(trace.site(kNoSite, "after_fork"), 0, 20);
  trace.use(kNoSite, kWrite, 0, 20, SpaceId{1});
  trace.use(kNoSite, kWrite, 0, 3);
  write("t.pgt", trace.bytes());
  const Json data = rows(std::string("--by allocation") + kTenFrames);
  EXPECT_EQ(row(data, "before_fork")["faults"], 20);
  EXPECT_EQ(row(data, "after_fork")["faults"], 3);
  EXPECT_EQ(row(rows(std::string("--by process") + kTenFrames), "made (pid 8)")["faults"], 20);
}

TEST_F(Why, AgainstPairsAllocationsWhoseLinesMoved) {
  const auto version = [](std::uint32_t shift, int passes, const char* reader) {
    MadeTrace trace;
    trace.allocate(trace.site(kNoSite, "main", 10 + shift), 0, 40);
    trace.allocate(trace.site(kNoSite, "main", 11 + shift), 40, 20);
    const SiteId code = trace.site(kNoSite, reader);
    for (int pass = 0; pass < passes; ++pass) trace.use(code, kRead, 0, 40);
    for (int pass = passes; pass < 5; ++pass) trace.use(code, kRead, 40, 20);
    return trace.bytes();
  };
  write("old.pgt", version(0, 4, "slow"));
  write("t.pgt", version(1, 2, "quick"));
  const std::string arguments = std::string("--against old.pgt") + kTenFrames;
  const Json data = rows(arguments + " --by allocation");
  EXPECT_EQ(row(data, "main at made.c:11")["old_refaults"], 120);
  EXPECT_EQ(row(data, "main at made.c:11")["refaults"], 40);
  EXPECT_EQ(row(rows(arguments), "slow")["old_faults"], 180);
  EXPECT_THAT(output_of("pagegrind why --by allocation " + arguments),
              testing::ContainsRegex("Better[^+]* -80 [^+]*made.c:11.*Worse.* \\+40 .*made.c:12"));
}

TEST_F(Why, AgainstPairsLinesThatMoved) {
  const auto version = [](std::uint32_t shift, int passes) {
    MadeTrace trace;
    trace.use(trace.site(kNoSite, "work", 10 + shift), kRead, 0, 40);
    const SiteId loop = trace.site(kNoSite, "work", 11 + shift);
    for (int pass = 0; pass < passes; ++pass) trace.use(loop, kRead, 0, 40);
    return trace.bytes();
  };
  write("old.pgt", version(0, 3));
  write("t.pgt", version(1, 1));
  const Json lines = rows(std::string("--by line --against old.pgt") + kTenFrames);
  EXPECT_EQ(lines.size(), 2);
  EXPECT_EQ(row(lines, "work at made.c:12")["old_refaults"], 120);
  EXPECT_EQ(row(lines, "work at made.c:12")["refaults"], 40);
}

TEST_F(Why, FunctionsOfOneNameAreToldApartByTheirFiles) {
  MadeTrace trace;
  trace.use(trace.site(kNoSite, "init", 1, "/src/a.c"), kRead, 0, 4);
  trace.use(trace.site(kNoSite, "init", 1, "/src/b.c"), kRead, 4, 3);
  write("t.pgt", trace.bytes());
  EXPECT_EQ(row(rows(kTenFrames), "init in a.c")["faults"], 4);
  EXPECT_EQ(row(rows(kTenFrames), "init in b.c")["faults"], 3);
}

TEST_F(Why, ShowsLargeDataThatNeverPagesAndSumsUpTheTrifles) {
  MadeTrace trace;
  for (int pass = 0; pass < 3; ++pass) trace.use(trace.site(kNoSite, "loop"), kRead, 0, 100);
  trace.use(trace.site(kNoSite, "trifle"), kRead, 0, 2);
  trace.use(trace.site(kNoSite, "bagatelle"), kRead, 2, 1);
  trace.use(trace.site(kNoSite, "streams"), kRead, 100, 50);
  write("t.pgt", trace.bytes());
  EXPECT_THAT(output_of(std::string("pagegrind why") + kTenFrames),
              testing::ContainsRegex("200 +100 +0 +loop[^\n]*\n +0 +50 +0 +streams[^\n]*\n"
                                     " +3 +0 +0 +\\(2 others\\)"));
}

TEST_F(Why, AgainstGivesBothTracesTheSameMemory) {
  run("pagegrind generate --references 9000 --pages 400 -o old.pgt\n"
      "pagegrind generate --references 9000 --pages 100 -o new.pgt");
  EXPECT_EQ(output_of("pagegrind why new.pgt --against old.pgt --memory 50% --json - |"
                      "jq -c '[.frames > 150, .total.refaults, .total.old_refaults > 0]'"),
            "[true,0,true]\n");
}

// 100 pages are touched once, and 40 in a loop: only the loop's tell how little memory hurts.
TEST_F(Why, ChoosesTheLargestSizeAtWhichPagesComeBack) {
  MadeTrace trace;
  trace.use(trace.site(kNoSite, "once"), kWrite, 100, 100);
  const SiteId loop = trace.site(kNoSite, "loop", 4);
  for (int pass = 0; pass < 5; ++pass) trace.use(loop, kRead, 0, 40);
  write("t.pgt", trace.bytes());
  EXPECT_THAT(output_of("pagegrind why - <t.pgt"),
              AllOf(HasSubstr("84 KiB of memory (15% of the footprint)"),
                    HasSubstr("160 refaults and 140 first touches"),
                    HasSubstr("loop, mostly at made.c:4"), HasSubstr("allocation")));
}

TEST_F(Why, EveryColumnAddsUpToThatOfReplay) {
  RandomSource random(5);
  MadeTrace trace;
  std::vector<SiteId> sites{kNoSite};
  const auto any_site = [&] { return sites[random.below(sites.size())]; };
  for (int i = 0; i < 30; ++i) sites.push_back(trace.site(any_site(), "f" + std::to_string(i % 9)));
  for (int step = 0; step < 1500; ++step) {
    const Address page = random.below(900);
    const Address address = MadeTrace::kArena + page * MadeTrace::kPage;
    trace.use(any_site(), random.chance(0.4) ? kWrite : kRead, page, 1 + random.below(8));
    if (random.chance(0.05)) trace.allocate(any_site(), page, random.below(50));
    if (random.chance(0.02)) trace.add({EventKind::kFree, {}, address});
    if (random.chance(0.02)) trace.add({EventKind::kUnmap, {}, address, Bytes{40960}});
  }
  write("t.pgt", trace.bytes());
  for (const char* by : {"process", "mapping", "function", "line", "stack", "allocation"}) {
    expect_sums_of_replay("t.pgt --policy clock --memory 30%", by);
    expect_sums_of_replay("t.pgt --policy linux-mglru --memory 60%", by);
  }
  for (const char* options : {"opt", "mhr-lru", "clock-dwf", "dram-cache", "linux-classic",
                              "lru --warmup 2000", "arc --page-size 16K --subpage-size 64",
                              "lru --model linux --warmup 2000", "lru --model linux:swap=off"}) {
    expect_sums_of_replay(std::string("t.pgt --memory 50% --policy ") + options, "function");
  }
}

TEST_F(Why, ATraceWithoutSitesSaysWhatToDo) {
  run("pagegrind generate --references 3000 --pages 200 -o a.pgt");
  const Outcome refused = run("pagegrind why a.pgt --by line --csv out.csv");
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, HasSubstr("record it with --sites"));
  EXPECT_FALSE(has("out.csv"));
  EXPECT_THAT(output_of("pagegrind why a.pgt"),
              AllOf(HasSubstr("--sites"), HasSubstr("(not attributed)"), Not(HasSubstr("idle"))));
  expect_sums_of_replay("a.pgt --policy lru --frames 20", "process");
}

TEST_F(Why, RefusesWhatItCannotAnswer) {
  write("t.pgt", trace_of_odd_names());
  write("u.pgt", trace_of_odd_names());
  write("text", "R 4096\nW 8192\n");
  for (const auto& [arguments, message] : {std::pair("--by functon", "did you mean 'function'"),
                                           {"--policy lru,clock", "one policy"},
                                           {"--policy bound", "nothing to explain"},
                                           {"--memory 10%,20%", "one size"},
                                           {"--measure major_faults", "under this model"},
                                           {"--folded u.pgt", "this is a trace"},
                                           {"--folded text", "this is a trace"},
                                           {"--against u.pgt --pprof u.pgt", "overwrite the input"},
                                           {"--no-children", "is for a program"},
                                           {"--save s.pgt", "is for a program"},
                                           {"u.pgt", "takes one trace"}}) {
    const Outcome outcome = run(std::string("pagegrind why t.pgt ") + arguments);
    EXPECT_EQ(outcome.status, 2) << arguments;
    EXPECT_THAT(outcome.err, HasSubstr(message));
  }
}

TEST(Heap, FindsTheInnermostBlockItsHeaderAndWhatWasFreed) {
  why::Heap heap;
  const auto at = [&](Address address, bool or_freed = false) {
    return index_of(heap.find(address, address + 1, or_freed).value_or(kNoSite));
  };
  heap.allocate(1000, 2000, SiteId{1});
  heap.allocate(1000, 1100, SiteId{2});  // a pool's part of it
  EXPECT_EQ(at(1099), 2U);
  EXPECT_EQ(at(1100), 1U);
  EXPECT_EQ(at(2016), 1U);
  EXPECT_EQ(at(2100), 0U);
  heap.free(1000);
  EXPECT_EQ(at(1050), 1U);
  heap.free(1000);
  EXPECT_EQ(at(1500), 0U);
  EXPECT_EQ(at(1500, true), 1U);
  heap.unmap(0, 4096);
  EXPECT_EQ(at(1500, true), 0U);
}

TEST(OwnCode, IsToldFromLibrariesByItsPlaceOrItsName) {
  for (const char* own :
       {"main", "std::vector<int> make<int>(std::size_t)", "(anonymous namespace)::f(std::byte)",
        kShiftName, "<app::Tree as core::ops::Drop>::drop", "Grid::operator()(int)"}) {
    EXPECT_TRUE(why::is_own_code({.function = own, .object = "/usr/bin/app"})) << own;
  }
  for (const char* foreign :
       {"malloc", "operator new(unsigned long)", "void std::vector<T>::_M_realloc_insert<T>(T&&)",
        "int* std::__copy<int>(int*)", "alloc::raw_vec::finish_grow", "__memset_avx2",
        "<alloc::vec::Vec<T> as core::clone::Clone>::clone", "<[hashbrown::Tag] as Fill>::fill"}) {
    EXPECT_FALSE(why::is_own_code({.function = foreign, .object = "/usr/bin/app"})) << foreign;
  }
  EXPECT_FALSE(why::is_own_code({.function = "inflate", .object = "/usr/lib/x/libz.so.1"}));
  EXPECT_EQ(why::without_arguments(kShiftName), "Log& operator<<(...)");
  EXPECT_EQ(why::without_arguments("Map<A, B<C> >::operator()(int) const"),
            "Map<...>::operator()(...) const");
}

}  // namespace
}  // namespace pagegrind::test
