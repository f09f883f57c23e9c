// Checks a hybrid policy against a worked example, and against a plain, slow model of its rules.
#pragma once

#include <initializer_list>

#include "tests/policy/model.h"

namespace pagegrind::test {

// After the steps (see parse_steps), the pages in DRAM and those in PCM: "ad|bce".
struct Scene {
  std::string_view steps;
  std::string_view layout;
};

// Plays the scenes in turn, asserting each layout, and returns the counts.
Counters expect_layouts(std::string_view policy, int dram_frames, int pcm_frames,
                        std::initializer_list<Scene> scenes);

// Hybrid memory with 512-byte sub-pages, sharing no code with the engine. A model adds its rules.
class HybridModel {
 public:
  struct Kind {
    int frames = 0;
    std::set<int> pages;

    bool has(int page) const { return pages.contains(page); }
    bool full() const { return std::ssize(pages) == frames; }
  };

  virtual ~HybridModel() = default;

  void step(const Step& step, bool merge_late_writebacks);
  Counters counters() const;

  Kind dram;
  Kind pcm;
  // Where the simulation put the current page. A model may follow it for a random choice only.
  bool chance_picks_dram = false;

 protected:
  virtual void hit(const Step& step) = 0;
  virtual void fault(const Step& step) = 0;  // calls load()
  virtual void forget(int page) = 0;         // called at each eviction and unmap

  void load(int page, Kind& kind);
  void evict(int page);
  void move(int page);
  static bool is_write(const Step& step) { return step.kind == Step::kWrite; }

  Counters counts;

 private:
  bool resident(int page) const { return dram.has(page) || pcm.has(page); }
  void drop(int page);
  void dirty(const Step& step);
  void write_back(int page, std::size_t subpages_before);

  std::map<int, std::set<int>> dirty_;  // of each page in use, since it was last loaded
  std::map<int, std::uint64_t> writebacks_;
};

// Asserts that every page is where the model has it after each step of many random traces, and that
// the counts agree: at three shares of DRAM, and with late write-backs merged. A policy without
// arguments also runs on large_trace(), where the pages are compared at intervals.
void expect_like_hybrid_model(std::string_view policy,
                              const std::function<std::unique_ptr<HybridModel>()>& make);

template <class M, class... Args>
void expect_like_hybrid(std::string_view policy, Args... args) {
  expect_like_hybrid_model(policy, [&] { return std::make_unique<M>(args...); });
}

}  // namespace pagegrind::test
