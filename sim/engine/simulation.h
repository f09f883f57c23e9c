// One policy at one memory size. This base keeps the warm-up and the time series; an engine derives
// from it and serves the references, at one virtual call for a whole run of them.
#pragma once

#include <cstdint>
#include <vector>

#include "sim/base/parameter.h"
#include "sim/engine/memory.h"
#include "sim/engine/page_map.h"
#include "sim/engine/series.h"
#include "sim/engine/usage.h"
#include "sim/pager/reference.h"
#include "sim/settings/settings.h"

namespace pagegrind {

// What a simulation is made from. Read it in the constructor; it does not last.
struct Setup {
  const Settings& settings;
  const Arguments& arguments;
  Frames frames;
  Pages footprint;  // known only where a parameter says that it needs it
};

struct Measurement {
  Counters counters;
  Frames dram_frames;  // hybrid memory only
  std::uint64_t interval = 0;
  std::vector<Sample> samples;  // the last interval may be short
  UsageProfile usage;           // Linux's machine only
};

class Simulation {
 public:
  explicit Simulation(const Setup& setup);
  Simulation(const Simulation&) = delete;
  virtual ~Simulation() = default;

  void feed(const Chunk& chunk);
  // So far: more chunks may follow.
  Measurement measurement() const;

  const Memory& memory() const { return memory_; }

 protected:
  // Serves the chunk's references from `begin` up to `end`.
  virtual void serve(const Chunk& chunk, std::size_t begin, std::size_t end) = 0;
  virtual void unmap(PageId page) = 0;
  virtual State state() const { return {}; }
  virtual Counters counters() const { return memory_.totals(); }
  virtual Frames dram_frames() const { return {}; }

  PageMaps maps_;
  Memory memory_;

 private:
  void serve_and_sample(const Chunk& chunk, std::size_t begin, std::size_t end);

  std::uint64_t warmup_left_;
  std::uint64_t until_sample_;
  Series series_;
};

}  // namespace pagegrind
