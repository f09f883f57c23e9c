// Up to eight simulations of one policy, usually at different sizes, that go through a trace in
// step. Most references hit in all of them, and then cost what a single hit does.
//
//   reference ──▶ the hit record, and the dirty bits of all lanes at once
//            └──▶ only the lanes that fault on it, or have asked to hear of it
//
// Each lane is an ordinary SwapEngine, and counts what it would count alone. A policy takes part
// by keeping what its hits do in a hit record (sim/policy/parts/hit_records.h), which its method
// hit_record() returns. It is then told of a hit only where wants_hit() says so, and must not read
// dirty bits.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <memory>
#include <span>

#include "sim/papers/lanes.h"
#include "sim/papers/swap_engine.h"

namespace pagegrind {

template <class Policy>
class Convoy final : public Simulation {
 public:
  // Each setup must fit a lane.
  explicit Convoy(std::span<const Setup> setups) : Simulation(setups.front()) {
    for (const Setup& setup : setups) {
      auto engine = std::make_unique<Engine>(setup, pages_, Lane{lanes().size()});
      engines_[lanes().size()] = engine.get();
      engine->hit_record().join(engines_[0]->hit_record(), Lane{lanes().size()});
      add_lane(std::move(engine));
    }
  }

  // Only the lanes count.
  Counters counters() const override { return {}; }

 protected:
  void begin(const Chunk& chunk) override {
    maps_.cover(chunk.footprint);
    for (Engine* engine : engines()) engine->begin(chunk);
  }

  [[gnu::flatten]] void serve(const Chunk& chunk, std::size_t begin, std::size_t end) override {
    const unsigned all_lanes = (1U << lanes().size()) - 1;
    auto& hit_record = engines_[0]->hit_record();
    for (const Reference reference : std::span(chunk.references).subspan(begin, end - begin)) {
      Page& page = pages_[reference.page];
      hit_record.note_in_every_lane(reference.page);
      for (unsigned called = all_lanes & ~page.quiet; called != 0; called &= called - 1) {
        engines_[std::countr_zero(called)]->serve_one(reference);
      }
      page.dirty |= kDirtyBelow[reference.dirty_end] - kDirtyBelow[reference.dirty_begin];
    }
  }

  void unmap(PageId page) override {
    for (Engine* engine : engines()) engine->unmap(page);
    pages_[page] = {};
  }

  void reset_counters() override {}
  void complete(Measurement& /*measured*/) const override {}

 private:
  struct Page {
    std::uint64_t dirty = 0;  // a byte for each lane, of a bit for each sub-page
    LaneSet quiet = 0;        // the lanes that hold the page and need not hear of its hits
  };

  // The sub-pages below an index, in every lane's byte.
  static constexpr auto kDirtyBelow = [] {
    std::array<std::uint64_t, kMaxLaneSubpages + 1> bits{};
    for (std::size_t i = 1; i < bits.size(); ++i) bits[i] = 2 * bits[i - 1] + 0x0101010101010101;
    return bits;
  }();

  class Engine final : public SwapEngine<Policy> {
   public:
    Engine(const Setup& setup, PageMap<Page>& pages, Lane lane)
        : SwapEngine<Policy>(setup), pages_(pages), lane_(lane) {}

    using SwapEngine<Policy>::begin;
    using SwapEngine<Policy>::unmap;
    auto& hit_record() { return this->policy_.hit_record(); }

    void serve_one(Reference reference) {
      if (this->memory_.is_resident(reference.page)) {
        this->policy_.on_hit(reference);
      } else {
        this->policy_.on_fault(reference);
        this->memory_.template load<true>(reference, free_frame_for(reference));
        this->policy_.on_load(reference);
      }
      if (!this->policy_.wants_hit(reference.page)) pages_[reference.page].quiet |= lane_.bit();
    }

   private:
    FrameId free_frame_for(Reference reference) {
      if (this->free_frames_.has_free()) [[unlikely]] {
        return this->free_frames_.take();
      }
      const PageId victim = this->policy_.evict(reference);
      Page& page = pages_[victim];
      this->memory_.set_dirty_bits(victim, dirty_bits(page));
      page.dirty &= ~(std::uint64_t{0xff} << 8 * lane_.index);
      page.quiet &= static_cast<LaneSet>(~lane_.bit());
      return this->memory_.template evict<true>(victim);
    }

    std::uint32_t dirty_bits(const Page& page) const {
      return static_cast<std::uint8_t>(page.dirty >> 8 * lane_.index);
    }

    void complete(Measurement& measured) const override {
      SwapEngine<Policy>::complete(measured);
      measured.counters.dirty_at_end =
          std::ranges::count_if(pages_, [&](const Page& page) { return dirty_bits(page) != 0; });
    }

    PageMap<Page>& pages_;
    Lane lane_;
  };

  std::span<Engine* const> engines() const { return {engines_.data(), lanes().size()}; }

  PageMaps maps_;
  PageMap<Page> pages_{maps_};
  std::array<Engine*, kMaxLanes> engines_{};
};

}  // namespace pagegrind
