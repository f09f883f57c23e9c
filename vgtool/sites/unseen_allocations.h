// Most allocations are small, and come and go within the caches. Nothing can be blamed on one that
// no access or touch falls in, so a trace leaves it out, and grows with its references alone.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <vector>

#include "sim/trace/trace.h"

namespace pagegrind::tool {

class UnseenAllocations {
 public:
  // Removes both events of each such allocation that is made and freed within the block.
  void remove_from(TraceBlock& block);

 private:
  void see(Address address, Bytes size, std::uint64_t time);
  bool was_seen(const Event& allocation, std::uint64_t since) const;

  // Time counts events. Lines share these, which can only keep an allocation in.
  std::vector<std::uint64_t> line_seen_at_ = std::vector<std::uint64_t>(1U << 16);
  std::uint64_t block_start_ = 1;
  absl::flat_hash_map<Address, std::size_t> live_;  // the index of the block's event
};

}  // namespace pagegrind::tool
