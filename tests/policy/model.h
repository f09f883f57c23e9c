// Checks a policy against a worked example, and against a plain, slow model of its rules.
#pragma once

#include <algorithm>
#include <cwchar>
#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "tests/policy/steps.h"

namespace pagegrind::test {

// The pages evicted by the steps (see parse_steps), in order: "a c b".
std::string victims(std::string_view policy, int frames, std::string_view steps);

// What a model may look at. The harness keeps it, sharing no code with the engine.
struct World {
  int frames = 0;
  Steps steps;
  std::size_t now = 0;                 // index into steps
  std::map<int, int> frame_of;         // of each resident page
  std::map<int, std::set<int>> dirty;  // sub-pages of each resident page
};

// The calls come in the same order as a policy's.
class Model {
 public:
  virtual ~Model() = default;

  virtual void on_hit(const Step& /*step*/) {}
  virtual void on_fault(const Step& /*step*/) {}
  virtual int evict(const Step& incoming) = 0;
  virtual void on_load(const Step& step) = 0;
  virtual void on_unmap(int page) = 0;

  // How long to follow it at thousands of frames. A model that searches memory for each victim
  // would take minutes over the whole trace.
  virtual std::uint64_t evictions_at_scale() const { return UINT64_MAX; }

  const World* world = nullptr;  // set before the first call

 protected:
  int frames() const { return world->frames; }
  bool resident(int page) const { return world->frame_of.contains(page); }
  int dirty_subpages(int page) const { return static_cast<int>(world->dirty.at(page).size()); }
  bool dirty(int page) const { return dirty_subpages(page) > 0; }
};

// A list for models, oldest first.
struct Queue : std::vector<int> {
  int length() const { return static_cast<int>(size()); }
  // The length if the page is absent. The C library's search is quick in an unoptimised build too.
  int place_of(int page) const {
    static_assert(sizeof(wchar_t) == sizeof(int));
    const auto* first = reinterpret_cast<const wchar_t*>(data());
    const wchar_t* found = empty() ? nullptr : std::wmemchr(first, page, size());
    return found == nullptr ? length() : static_cast<int>(found - first);
  }
  bool has(int page) const { return place_of(page) < length(); }
  bool remove(int page) {
    const bool had = has(page);
    while (has(page)) erase(begin() + place_of(page));
    return had;
  }
  void make_newest(int page) {
    remove(page);
    push_back(page);
  }
  int pop() {
    const int page = front();
    erase(begin());
    return page;
  }
  void rotate() { push_back(pop()); }
};

// Asserts that the policy picks the model's victim at every fault of many random traces, and that
// the engine's counts are the harness's. A policy without arguments also runs on large_trace().
void expect_like_model(std::string_view policy,
                       const std::function<std::unique_ptr<Model>()>& make);

template <class M, class... Args>
void expect_like(std::string_view policy, Args... args) {
  expect_like_model(policy, [&] { return std::make_unique<M>(args...); });
}

}  // namespace pagegrind::test
