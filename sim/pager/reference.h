// What a simulation is fed: references to pages, in chunks that many simulations share.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "sim/base/event.h"
#include "sim/base/touch.h"

namespace pagegrind {

struct Reference {
  PageId page;
  // The sub-pages that it dirties, as a half-open range. A read has none.
  std::uint16_t dirty_begin = 0;
  std::uint16_t dirty_end = 0;

  bool is_write() const { return dirty_end != 0; }
};

// A reference's place in the trace, from 0.
using Tick = std::uint64_t;
inline constexpr Tick kNever = UINT64_MAX;

// What a policy must know of the future. Each level includes those before it.
enum class Foresight : std::uint8_t { kNone, kNextUse, kNextAlike };

struct Unmap {
  std::uint32_t position;  // how many of the chunk's references come before it
  PageId page;
};

struct PlacedEvent {
  std::uint32_t position;  // as for an Unmap
  Event event;
};

// A reading of the program's own clock.
struct Milestone {
  std::uint32_t position;  // as for an Unmap
  std::uint64_t instructions;
};

struct Chunk {
  // Long enough to repay loading a simulation's state into the CPU's cache.
  static constexpr std::size_t kFull = 1U << 17;

  Tick start = 0;
  std::vector<Reference> references;
  std::vector<Unmap> unmaps;
  std::uint64_t writes = 0;
  Pages footprint;  // so far; every page id is below it

  // Filled only on demand, one for each reference: when the page is next used at all, and when it
  // is next used in the same way (read after a read, written after a write).
  std::vector<Tick> next_use;
  std::vector<Tick> next_alike;

  // Filled only for Linux's machine or for a listener: where each reference went, the code that
  // made it if the trace has call sites, and all that happened between the references.
  std::vector<Touch> origins;
  std::vector<SiteId> sites;
  std::vector<PlacedEvent> events;
  std::vector<Milestone> milestones;
  // The references are a capture's touches, and the events include the kernel's.
  bool is_kernels_view = false;

  bool full() const { return std::max({references.size(), unmaps.size(), events.size()}) >= kFull; }
  bool empty() const { return references.empty() && unmaps.empty() && events.empty(); }

  // Empties the chunk, to hold what follows it.
  void advance() {
    start += references.size();
    references.clear();
    unmaps.clear();
    origins.clear();
    sites.clear();
    events.clear();
    milestones.clear();
    writes = 0;
  }

  // Calls on_references(begin, end), on_unmap(page) and on_event(placed) in the trace's order. An
  // event comes before the unmaps that it causes.
  template <class OnReferences, class OnUnmap, class OnEvent>
  void visit(OnReferences on_references, OnUnmap on_unmap, OnEvent on_event) const {
    std::size_t done = 0;
    const auto reach = [&](std::size_t position) {
      if (position > done) on_references(std::exchange(done, position), position);
    };
    auto event = events.begin();
    const auto pass = [&](std::size_t position) {
      for (; event != events.end() && event->position <= position; ++event) {
        reach(event->position);
        on_event(*event);
      }
      reach(position);
    };
    for (const Unmap& unmap : unmaps) {
      pass(unmap.position);
      on_unmap(unmap.page);
    }
    pass(references.size());
  }

  template <class OnReferences, class OnUnmap>
  void visit(OnReferences on_references, OnUnmap on_unmap) const {
    visit(on_references, on_unmap, [](const PlacedEvent& /*placed*/) {});
  }
};

}  // namespace pagegrind
