// What madvise, mlock, msync and munmap do to the pages of a mapping.
#pragma once

#include "sim/linux/faults.h"

namespace pagegrind::mm {

// The part of one mapping that a system call names.
class MappedRange {
 public:
  MappedRange(Cgroup& cgroup, VirtualMemory& memory, const Mapping& mapping, Address start,
              Address end);

  Bytes length() const { return Bytes{end_ - start_}; }
  // Empties the range's entries.
  void zap();
  void follow(Advice advice, PageCache& page_cache, Faults& faults);

 private:
  // Calls visit(id, page) for each entry that maps a page.
  template <class Visit>
  void for_each_page(Visit visit);
  void advise_file(Advice advice, PageCache& page_cache);
  void populate(bool for_writing, Faults& faults);
  void swap_in();
  void free_lazily();
  void let_go(bool at_once);

  Cgroup& cgroup_;
  VirtualMemory& memory_;
  Mapping mapping_;
  Address start_;
  Address end_;
};

}  // namespace pagegrind::mm
