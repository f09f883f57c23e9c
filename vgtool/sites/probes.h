// Adds to a superblock the code that keeps the CallTracker informed. Branches are not chased, so a
// function is entered only at a superblock's start, and left only at its end.
#pragma once

#include "vgtool/sites/call_tracker.h"
#include "vgtool/valgrind_api.h"

namespace pagegrind::tool {

class SiteProbes {
 public:
  // `position` is where the guest state holds the access buffer's position.
  SiteProbes(IRSB* out, const VexGuestLayout& layout, Int position)
      : out_(out), layout_(layout), position_(position) {}

  // For each statement from the first instruction on, before its accesses are noted.
  void observe(const IRStmt& statement);
  // The instruction that is being observed.
  Code code() const { return code_; }
  // Notes who made the entry that lies `ahead` bytes past `first`.
  void label_entry(IRExpr* first, Addr ahead, Code code);
  // Once the position has passed all of the superblock's entries.
  void finish();

 private:
  void observe_instruction(Addr address, UInt length);
  bool ends_in_tail_call() const;
  IRExpr* temporary(IRType type, IRExpr* value);
  void insert(Probe probe, UWord detail, IRExpr* target);

  IRSB* out_;
  const VexGuestLayout& layout_;
  Int position_;
  Code code_{};
  Addr address_ = 0;  // of the same instruction
  UInt length_ = 0;
  bool moves_stack_ = false;
  IRTemp loaded_from_table_ = IRTemp_INVALID;  // the latest load from a fixed address
};

}  // namespace pagegrind::tool
