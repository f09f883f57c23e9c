#include <gtest/gtest.h>

#include "traces.h"

namespace pagegrind::test {
namespace {

// Pages get their ids in the order of their first use, so page a is 0.
struct Diary : Listener {
  std::string text;

  void add(const char* what, PageId page) { text += fmt::format("{} {}; ", what, index_of(page)); }
  void on_reference(const Chunk& chunk, std::size_t index) override {
    text += fmt::format("| at {}: ", chunk.start + index);
  }
  void on_event(const Event& event) override { text += fmt::format("| {:#x}: ", event.address); }
  void on_fault(PageId page, bool first_touch) override { add(first_touch ? "new" : "back", page); }
  void on_dirty(PageId page) override { add("dirty", page); }
  void on_eviction(PageId page) override { add("out", page); }
  void on_write(PageId page, Bytes bytes, bool /*joins_earlier*/) override {
    text += fmt::format("{} bytes of {}; ", bytes.count, index_of(page));
  }
  void on_forget(PageId page) override { add("gone", page); }
};

struct Sums : Listener {
  std::uint64_t references = 0, faults = 0, cold_faults = 0, major_faults = 0;
  std::uint64_t evictions = 0, dirty_evictions = 0, written = 0;

  void on_reference(const Chunk& /*chunk*/, std::size_t /*index*/) override { ++references; }
  void on_fault(PageId /*page*/, bool first_touch) override {
    ++faults;
    cold_faults += first_touch ? 1 : 0;
  }
  void on_major_fault() override { ++major_faults; }
  void on_eviction(PageId /*page*/) override { ++evictions; }
  void on_write(PageId /*page*/, Bytes bytes, bool joins_earlier) override {
    written += bytes.count;
    dirty_evictions += joins_earlier ? 0 : 1;
  }
  void on_reset() override { *this = {}; }
};

void expect_sums_to_be_the_rows(const ChoiceText& text) {
  Plan plan = plan_for(text);
  const Results unheard = sweep_random(1, plan);
  std::vector<Sums> sums(plan.jobs.size());
  for (std::size_t i = 0; i < sums.size(); ++i) plan.jobs[i].listener = &sums[i];
  const Results heard = sweep_random(1, plan);
  EXPECT_EQ(results_csv(heard), results_csv(unheard));

  for (std::size_t i = 0; i < sums.size(); ++i) {
    const Row& row = heard.rows.at(i);
    const Sums& sum = sums[i];
    EXPECT_GT(row.dirty_evictions, 0U) << row.policy;
    EXPECT_EQ(std::tuple(sum.references, sum.faults, sum.cold_faults, sum.major_faults,
                         sum.evictions, sum.dirty_evictions, sum.written),
              std::tuple(row.references, row.faults, *row.cold_faults, row.major_faults.value_or(0),
                         *row.evictions, row.dirty_evictions, row.written_bytes->count))
        << row.policy << " in " << row.memory;
  }
}

TEST(Listening, EachEffectFollowsItsCause) {
  Plan plan = plan_for({.policies = "fifo", .frames = "2"});
  Diary diary;
  plan.jobs[0].listener = &diary;
  sweep_steps("A b B B c a -c", plan);
  EXPECT_EQ(diary.text,
            "| at 0: new 0; dirty 0; | at 1: new 1; | at 2: dirty 1; | at 3: "
            "| at 4: 512 bytes of 0; out 0; new 2; | at 5: 512 bytes of 1; out 1; back 0; "
            "| 0x2000: gone 2; ");
}

TEST(Listening, ChangesNoCountAndAddsUpToTheRows) {
  for (const SettingsText& settings :
       {SettingsText{}, {.subpage_size = "64"}, {.warmup = "777"}, {.late_writebacks = "merge"}}) {
    expect_sums_to_be_the_rows({"clock,opt,arc,clock-dwf,dram-cache", "30%", "50", settings});
  }
}

TEST(Listening, DoesSoOnLinuxToo) {
  expect_sums_to_be_the_rows({"linux-mglru,linux-classic,lru", "60%", "200"});
}

}  // namespace
}  // namespace pagegrind::test
