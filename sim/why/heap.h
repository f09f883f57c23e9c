// The blocks that allocators have given out in one address space.
#pragma once

#include <absl/container/btree_map.h>

#include <array>
#include <optional>

#include "sim/base/access.h"

namespace pagegrind::why {

class Heap {
 public:
  void allocate(Address start, Address end, SiteId site);
  void free(Address start);
  // Nothing is remembered of the blocks that were freed within the range.
  void unmap(Address start, Address end);

  // The code that allocated the block which the range overlaps, or else one that it nearly does,
  // since an allocator keeps its header beside a block. A cache may write a line back after its
  // block was freed, so that can be asked for too.
  std::optional<SiteId> find(Address start, Address end, bool or_freed) const;

 private:
  struct Block {
    Address start;
    SiteId site;
  };
  // By their ends. They do not overlap.
  using Blocks = absl::btree_map<Address, Block>;

  static Blocks::const_iterator first_within(const Blocks& blocks, Address start, Address end);
  static void erase_within(Blocks& blocks, Address start, Address end);

  // A pool may give out parts of a block that it was itself given. Those are one level deeper.
  std::array<Blocks, 3> levels_;
  Blocks freed_;
};

}  // namespace pagegrind::why
