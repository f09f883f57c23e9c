#include "tests/policy/hybrid/hybrid_model.h"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "sim/papers/hybrid_memory.h"

namespace pagegrind::test {
namespace {

// The pages below `count` that hold a frame of the kind.
std::set<int> pages_in(const PapersMachine& simulation, Tier tier, Pages count) {
  const Place elsewhere = tier == Tier::kDram ? Place::kPcm : Place::kDram;
  std::set<int> pages;
  for (std::uint32_t id = 0; id < count.count; ++id) {
    const Memory& memory = simulation.memory();
    if (memory.is_resident(PageId{id}) && place_of(memory, PageId{id}) != elsewhere) {
      pages.insert(pages.end(), static_cast<int>(id));
    }
  }
  return pages;
}

std::string letters_of(const std::set<int>& pages) {
  std::string letters;
  for (const int page : pages) letters += static_cast<char>('a' + page);
  return letters;
}

void expect_same_run(std::string_view policy, HybridModel& model, const Steps& steps, Frames frames,
                     int dram_percent, bool merge) {
  const SettingsText settings{.dram_share = fmt::format("{}%", dram_percent),
                              .late_writebacks = merge ? "merge" : "fault"};
  SCOPED_TRACE(settings.dram_share + " " + settings.late_writebacks);
  model.dram.frames = std::max(1, static_cast<int>(frames.count) * dram_percent / 100);
  model.pcm.frames = static_cast<int>(frames.count) - model.dram.frames;
  const auto simulation = start(policy, frames, steps, settings);
  const std::vector<Chunk> chunks = chunks_of(steps);
  for (std::size_t i = 0; i < steps.size(); ++i) {
    simulation->feed(chunks[i]);
    const PageId page{static_cast<std::uint32_t>(steps[i].page)};
    const Memory& memory = simulation->memory();
    model.chance_picks_dram = memory.is_resident(page) && place_of(memory, page) != Place::kPcm;
    model.step(steps[i], merge);
    if (frames == kManyFrames && i % kManyFrames.count != 0) continue;
    ASSERT_EQ(pages_in(*simulation, Tier::kDram, chunks[i].footprint), model.dram.pages)
        << "after step " << i << " (" << steps[i] << ")";
    ASSERT_EQ(pages_in(*simulation, Tier::kPcm, chunks[i].footprint), model.pcm.pages)
        << "after step " << i << " (" << steps[i] << ")";
    ASSERT_LE(std::ssize(model.dram.pages), model.dram.frames);
    ASSERT_LE(std::ssize(model.pcm.pages), model.pcm.frames);
  }
  EXPECT_EQ(simulation->measurement().counters, model.counters());
  EXPECT_EQ(simulation->measurement().dram_frames, Frames(model.dram.frames));
}

}  // namespace

Counters expect_layouts(std::string_view policy, int dram_frames, int pcm_frames,
                        std::initializer_list<Scene> scenes) {
  const int frames = dram_frames + pcm_frames;
  const SettingsText settings{.dram_share = fmt::format("{}%", 100 * dram_frames / frames + 1)};
  const auto simulation = start(policy, Frames(frames), {}, settings);
  Pages pages;
  for (const Scene& scene : scenes) {
    const Chunk chunk = chunk_of(parse_steps(scene.steps));
    simulation->feed(chunk);
    pages = std::max(pages, chunk.footprint);
    EXPECT_EQ(letters_of(pages_in(*simulation, Tier::kDram, pages)) + "|" +
                  letters_of(pages_in(*simulation, Tier::kPcm, pages)),
              scene.layout)
        << "after " << scene.steps;
  }
  return simulation->measurement().counters;
}

void HybridModel::step(const Step& step, bool merge_late_writebacks) {
  if (step.kind == Step::kUnmap) {
    drop(step.page);
    dirty_.erase(step.page);
    writebacks_.erase(step.page);
    return;
  }
  ++counts.references;
  counts.writes += is_write(step) ? 1 : 0;
  const bool known = dirty_.contains(step.page);
  if (resident(step.page)) {
    hit(step);
  } else if (known && is_write(step) && merge_late_writebacks) {
    const std::size_t before = dirty_[step.page].size();
    dirty(step);
    return write_back(step.page, before);
  } else {
    ++counts.faults;
    counts.cold_faults += known ? 0 : 1;
    counts.write_refaults += known && is_write(step) ? 1 : 0;
    fault(step);
  }
  if (is_write(step)) dirty(step);
  if (!dram.has(step.page)) {
    ++(is_write(step) ? counts.pcm_writes_in_place : counts.pcm_reads_in_place);
  }
}

Counters HybridModel::counters() const {
  Counters all = counts;
  all.written_rounded = all.written;
  for (const auto& [page, subpages] : dirty_) {
    all.dirty_at_end += resident(page) && !subpages.empty() ? 1 : 0;
  }
  return all;
}

void HybridModel::load(int page, Kind& kind) {
  kind.pages.insert(page);
  dirty_[page] = {};
  counts.pcm_fills += &kind == &pcm ? 1 : 0;
}

void HybridModel::evict(int page) {
  ++counts.evictions;
  write_back(page, 0);
  drop(page);
}

void HybridModel::move(int page) {
  if (dram.pages.erase(page) > 0) {
    pcm.pages.insert(page);
    ++counts.migrations_to_pcm;
  } else {
    pcm.pages.erase(page);
    dram.pages.insert(page);
    ++counts.migrations_to_dram;
  }
}

void HybridModel::drop(int page) {
  dram.pages.erase(page);
  pcm.pages.erase(page);
  forget(page);
}

void HybridModel::dirty(const Step& step) {
  for (int subpage = step.begin; subpage < step.end; ++subpage) dirty_[step.page].insert(subpage);
}

void HybridModel::write_back(int page, std::size_t subpages_before) {
  counts.written += Bytes{512} * (dirty_[page].size() - subpages_before);
  if (subpages_before > 0 || dirty_[page].empty()) return;
  ++counts.dirty_evictions;
  counts.max_page_writes = std::max(counts.max_page_writes, ++writebacks_[page]);
}

void expect_like_hybrid_model(std::string_view policy,
                              const std::function<std::unique_ptr<HybridModel>()>& make) {
  SCOPED_TRACE(policy);
  int turn = 0;
  for_random_traces(
      [&](const Steps& steps, Frames frames) {
        ++turn;
        expect_same_run(policy, *make(), steps, frames, std::array{20, 50, 90}[turn % 3],
                        /*merge=*/turn % 4 == 0);
      },
      /*with_unmaps=*/true, Frames{2});
  if (policy.find(':') == policy.npos) {
    expect_same_run(policy, *make(), large_trace(), kManyFrames, 20, /*merge=*/false);
  }
}

}  // namespace pagegrind::test
