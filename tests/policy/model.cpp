#include "tests/policy/model.h"

#include <gtest/gtest.h>

namespace pagegrind::test {
namespace {

PageId page_id(int page) { return PageId{static_cast<std::uint32_t>(page)}; }

// Swap memory with 512-byte sub-pages, as plainly as it can be written.
class PlainMemory {
 public:
  PlainMemory(const Steps& steps, Frames frames, std::unique_ptr<Model> model)
      : world_{static_cast<int>(frames.count), steps}, model_(std::move(model)) {
    model_->world = &world_;
    for (int frame = 0; frame < world_.frames; ++frame) free_frames_.insert(frame);
  }

  const std::map<int, int>& frame_of() const { return world_.frame_of; }

  bool has_run_long_enough() const { return counters_.evictions >= model_->evictions_at_scale(); }

  void step() {
    const Step& step = world_.steps[world_.now];
    if (step.kind == Step::kUnmap) {
      model_->on_unmap(step.page);
      drop(step.page);
      writebacks_.erase(step.page);
    } else if (world_.frame_of.contains(step.page)) {
      touch(step);
      model_->on_hit(step);
    } else {
      fault(step);
    }
    ++world_.now;
  }

  Counters counters() const {
    Counters all = counters_;
    all.written_rounded = all.written;
    for (const auto& [page, subpages] : world_.dirty) all.dirty_at_end += subpages.empty() ? 0 : 1;
    return all;
  }

 private:
  void touch(const Step& step) {
    ++counters_.references;
    std::set<int>& dirty = world_.dirty[step.page];
    if (step.kind != Step::kWrite) return;
    ++counters_.writes;
    for (int subpage = step.begin; subpage < step.end; ++subpage) dirty.insert(subpage);
  }

  void fault(const Step& step) {
    ++counters_.faults;
    if (writebacks_.try_emplace(step.page).second) {
      ++counters_.cold_faults;
    } else if (step.kind == Step::kWrite) {
      ++counters_.write_refaults;
    }
    model_->on_fault(step);
    if (std::ssize(world_.frame_of) == world_.frames) evict(model_->evict(step));
    world_.frame_of[step.page] = free_frames_.extract(free_frames_.begin()).value();
    touch(step);
    model_->on_load(step);
  }

  void evict(int page) {
    ++counters_.evictions;
    if (const std::size_t subpages = world_.dirty.at(page).size(); subpages > 0) {
      ++counters_.dirty_evictions;
      counters_.written += Bytes{512} * subpages;
      counters_.max_page_writes = std::max(counters_.max_page_writes, ++writebacks_[page]);
    }
    drop(page);
  }

  void drop(int page) {
    if (const auto held = world_.frame_of.extract(page)) free_frames_.insert(held.mapped());
    world_.dirty.erase(page);
  }

  World world_;
  std::unique_ptr<Model> model_;
  std::map<int, std::uint64_t> writebacks_;  // of each page in use
  std::set<int> free_frames_;
  Counters counters_;
};

// A page that faults takes its victim's frame, so one look after each step tells the victim.
void expect_like_at_scale(std::string_view policy, std::unique_ptr<Model> model) {
  const Steps steps = large_trace();
  PlainMemory plain(steps, kManyFrames, std::move(model));
  const auto simulation = start(policy, kManyFrames, steps);
  const std::vector<Chunk> chunks = chunks_of(steps);
  for (std::size_t i = 0; i < steps.size() && !plain.has_run_long_enough(); ++i) {
    plain.step();
    simulation->feed(chunks[i]);
    if (steps[i].kind == Step::kUnmap) continue;
    ASSERT_EQ(index_of(simulation->memory().frame_of(page_id(steps[i].page))),
              static_cast<std::uint32_t>(plain.frame_of().at(steps[i].page)))
        << "after step " << i << " (" << steps[i] << ") of the large trace";
  }
  EXPECT_EQ(simulation->measurement().counters, plain.counters());
  EXPECT_TRUE(plain.has_run_long_enough() || plain.counters().evictions > 5 * kManyFrames.count);
}

}  // namespace

std::string victims(std::string_view policy, int frames, std::string_view steps) {
  const Steps parsed = parse_steps(steps);
  const auto simulation = start(policy, Frames(frames), parsed);
  const std::vector<Chunk> chunks = chunks_of(parsed);
  std::set<int> resident;
  std::string evicted;
  for (std::size_t i = 0; i < chunks.size(); ++i) {
    simulation->feed(chunks[i]);
    resident.insert(parsed[i].page);
    for (const int page : std::set(resident)) {
      if (simulation->memory().is_resident(page_id(page))) continue;
      resident.erase(page);
      if (parsed[i].kind != Step::kUnmap) evicted += {' ', static_cast<char>('a' + page)};
    }
  }
  return evicted.erase(0, 1);
}

void expect_like_model(std::string_view policy,
                       const std::function<std::unique_ptr<Model>()>& make) {
  SCOPED_TRACE(policy);
  for_random_traces([&](const Steps& steps, Frames frames) {
    PlainMemory plain(steps, frames, make());
    const auto simulation = start(policy, frames, steps);
    const std::vector<Chunk> chunks = chunks_of(steps);
    for (std::size_t i = 0; i < steps.size(); ++i) {
      plain.step();
      simulation->feed(chunks[i]);
      for (const auto& [page, frame] : plain.frame_of()) {
        if (std::cmp_equal(index_of(simulation->memory().frame_of(page_id(page))), frame)) continue;
        FAIL() << "after step " << i << " (" << steps[i] << ") the model has page " << page
               << " in frame " << frame;
      }
    }
    EXPECT_EQ(simulation->measurement().counters, plain.counters());
    EXPECT_EQ(simulate(policy, frames, steps), plain.counters()) << "fed as one chunk";
  });
  if (policy.find(':') == policy.npos) expect_like_at_scale(policy, make());
}

}  // namespace pagegrind::test
