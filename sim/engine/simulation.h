// One policy at one memory size. This base keeps the warm-up and the time series; a machine derives
// from it and serves the references, at one virtual call for a whole run of them.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "sim/base/parameter.h"
#include "sim/engine/listener.h"
#include "sim/engine/memory.h"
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

  // Call it before the first chunk. The chunks must then have their origins and events.
  virtual void listen(Listener* listener) { listener_ = listener; }
  void feed(const Chunk& chunk);
  // So far: more chunks may follow.
  Measurement measurement() const;
  // The same for the counts that need no look at every page, which makes it cheap.
  virtual Counters counters() const = 0;
  // Which pages are resident and dirty. Only the papers' machines have one; ask no other.
  virtual const Memory& memory() const { __builtin_trap(); }
  // The simulations that this one serves in step, if it is a convoy. Feed only the convoy.
  std::span<const std::unique_ptr<Simulation>> lanes() const { return lanes_; }

 protected:
  void add_lane(std::unique_ptr<Simulation> lane) { lanes_.push_back(std::move(lane)); }

  virtual void begin(const Chunk& chunk) = 0;
  // Serves the chunk's references from `begin` up to `end`.
  virtual void serve(const Chunk& chunk, std::size_t begin, std::size_t end) = 0;
  virtual void unmap(PageId page) = 0;
  virtual void apply(const PlacedEvent& /*event*/) {}
  // Ends the warm-up.
  virtual void reset_counters() = 0;
  virtual State state() const { return {}; }
  // Adds what counters() leaves out.
  virtual void complete(Measurement& measured) const = 0;

  // Since the warm-up.
  std::uint64_t references() const { return references_; }
  std::uint64_t writes() const { return writes_; }

 private:
  void serve_and_sample(const Chunk& chunk, std::size_t begin, std::size_t end);
  void serve_aloud(const Chunk& chunk, std::size_t begin, std::size_t end);
  // These three include the lanes.
  void count_writes(const Chunk& chunk);
  std::uint64_t until_next_stop() const;
  void count_served(std::uint64_t count);

  std::vector<std::unique_ptr<Simulation>> lanes_;
  Listener* listener_ = nullptr;
  std::uint64_t references_ = 0;
  std::uint64_t writes_ = 0;
  std::uint64_t warmup_left_;
  std::uint64_t until_sample_;
  Series series_;
};

}  // namespace pagegrind
