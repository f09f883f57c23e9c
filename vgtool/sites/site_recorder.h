// Adds the sites and the allocations to the blocks of one process image, and sends them on.
//
// An allocation must stand before what calloc clears and realloc copies, but its address is known
// only when the allocator returns. So the blocks that end within an allocator are held until then.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <span>
#include <vector>

#include "sim/cache/witness.h"
#include "sim/trace/pgt/encoder.h"
#include "vgtool/sites/call_tracker.h"
#include "vgtool/sites/unseen_allocations.h"

namespace pagegrind::tool {

class SiteRecorder final : public CacheWitness {
 public:
  // `block` is the recorder's open one.
  SiteRecorder(CallTracker& calls, TraceBlock& block, pgt::Encoder& encoder);

  void used(const PackedAccess& access, std::uint32_t slot, bool dirtied) override;
  void handed_down(std::uint32_t from, std::uint32_t to) override;
  void wrote_back(std::uint32_t slot) override;
  // The block's accesses and touches that have no site yet are this access's doing, or without one
  // the kernel's.
  void blame(const PackedAccess* access);
  // After each change to the block, which may also have lost its latest accesses and touches.
  void catch_up();

  SiteId present_site() { return calls_.present_site(tree_); }
  // How many of the block's events were added here.
  std::size_t events() const { return events_; }

  // Takes the block, which is ending.
  void send();
  // Sends the held blocks, unless they still have to wait.
  void flush();
  void finish(TraceSummary& summary);

 private:
  // Between two events of the held blocks, or of the open one after them.
  struct Place {
    std::size_t block = 0;
    std::size_t event = 0;
    BlockPosition position{0, 0};
  };

  TraceBlock& block_at(std::size_t index) { return index < held_.size() ? held_[index] : block_; }
  SiteId& dirtier_of(std::uint32_t slot);
  Place present_place() const;
  Place earliest_place(const Event& allocation);
  void insert(Place& place, Event event);
  void take_steps(Addr up_to);
  void take(const AllocatorStep& step);
  void release();
  void write(TraceBlock& block);

  CallTracker& calls_;
  TraceBlock& block_;
  pgt::Encoder& encoder_;
  SiteTree tree_;
  std::vector<SiteId> dirtiers_;  // by slot
  std::size_t steps_taken_ = 0;
  std::size_t events_ = 0;
  Place entered_;  // where an allocator was last called
  std::vector<TraceBlock> held_;
  UnseenAllocations unseen_;
  std::size_t sites_sent_ = 0;
  absl::flat_hash_map<Code, std::uint32_t> locations_sent_;
};

}  // namespace pagegrind::tool
