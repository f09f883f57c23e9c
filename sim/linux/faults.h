// What the kernel does when a page table cannot serve an access: the zero page, a new page, a read
// from swap or from a file, or a copy on write. The rules are those of mm/memory.c.
#pragma once

#include <vector>

#include "sim/linux/cgroup.h"
#include "sim/linux/page_cache.h"
#include "sim/linux/process.h"

namespace pagegrind::mm {

class Faults {
 public:
  Faults(Cgroup& cgroup, PageCache& page_cache) : cgroup_(cgroup), page_cache_(page_cache) {}

  // A trace with no kernel events may first read what it never wrote, and that page needs a frame.
  void do_without_zero_page() { has_zero_page_ = false; }

  // Makes the access possible, and returns the entry. `stored` is 0 for a read.
  PteId serve(VirtualMemory& memory, Address address, Eighths stored);

 private:
  struct Fault {
    VirtualMemory& memory;
    const Mapping& mapping;
    Address address;
    PteId id;
    Arrival arrival;

    bool is_write() const { return arrival.stored != 0; }
    PageIndex file_index() const { return mapping.offset_of(address) / kPageSize; }
  };

  const Mapping& mapping_at(const VirtualMemory& memory, Address address);
  void fill(const Fault& fault);
  void fill_from_swap(const Fault& fault);
  void fill_from_file(const Fault& fault, OpenFile& opened);
  bool map_cached_neighbours(const Fault& fault, OpenFile& opened);
  void make_writable(const Fault& fault);
  void map_new_page(const Fault& fault, Eighths contents);
  void map(const Fault& fault, PteId id, PageId page);

  Cgroup& cgroup_;
  PageCache& page_cache_;
  bool has_zero_page_ = true;
  std::vector<PageId> neighbours_;
};

}  // namespace pagegrind::mm
