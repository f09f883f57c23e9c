// What the papers' machines share: a fixed number of frames, and pages that are all alike.
#pragma once

#include "sim/engine/memory.h"
#include "sim/engine/simulation.h"

namespace pagegrind {

class PapersMachine : public Simulation {
 public:
  explicit PapersMachine(const Setup& setup) : Simulation(setup), memory_(maps_, setup.settings) {}

  void listen(Listener* listener) final {
    Simulation::listen(listener);
    memory_.listen(listener);
  }

  Counters counters() const override {
    Counters totals = memory_.totals();
    totals.references = references();
    totals.writes = writes();
    return totals;
  }

  const Memory& memory() const final { return memory_; }

 protected:
  void begin(const Chunk& chunk) final { maps_.cover(chunk.footprint); }
  void reset_counters() final { memory_.reset_counters(); }

  void complete(Measurement& measured) const override {
    measured.counters.dirty_at_end = memory_.dirty_resident_pages();
    measured.counters.max_page_writes = memory_.max_page_writes();
  }

  PageMaps maps_;
  Memory memory_;
};

}  // namespace pagegrind
