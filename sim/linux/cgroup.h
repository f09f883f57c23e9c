// The memory of one cgroup: what is charged to it, and the steps by which a page comes in, is
// mapped, becomes dirty, is written and leaves. Faults, the page cache and reclaim are built on
// these steps, and make the decisions.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <set>
#include <utility>
#include <vector>

#include "sim/engine/simulation.h"
#include "sim/engine/usage.h"
#include "sim/linux/ledger.h"
#include "sim/linux/page_tables.h"
#include "sim/linux/reclaimer.h"
#include "sim/linux/timeline.h"
#include "sim/pager/mappings.h"

namespace pagegrind::mm {

// How many pages the kernel charges ahead of need.
inline constexpr Pages kChargeBatch{64};

class Cgroup {
 public:
  Cgroup(const Setup& setup, const ReclaimerMaker& make_reclaimer);

  const Model model;
  const Device device;
  const Pages limit;
  Ledger ledger;
  Timeline timeline;
  Folios folios;
  PageTables tables;
  Mappings mappings;
  std::vector<AddressSpace*> spaces;  // oldest first

  Reclaimer& reclaimer() const { return *reclaimer_; }
  Pages charged() const { return usage_.total(); }
  const Usage& usage() const { return usage_; }
  // What the peak holds in stock counts with the page tables, as the kernel's own.
  Usage usage_at_peak() const;

  // Reclaims if need be, and says whether a page is free. Read-ahead gives up where none is.
  bool try_to_make_room();
  // These three kill the program if no room can be made.
  void admit(PageId page, Arrival arrival);
  void charge_kernel(Pages pages);
  PteId entry_for(AddressSpace& space, Address address);
  void uncharge_kernel(Pages pages);

  // `flags` are those of Pte. The entry must be empty, or name this page in swap.
  void map(PteId id, PageId page, std::uint8_t flags);
  // Empties the entry. An anonymous page goes with its last owner.
  void clear(PteId id);
  void move(PteId from, PteId to);
  void write_protect(PteId id);
  void make_dirty(PageId page, Eighths eighths);
  void set_unevictable(PageId page, bool is_unevictable);
  void set_lazily_freed(PageId page, bool is_freed);

  // The steps of reclaim, for a page that the reclaimer has taken off its lists.
  void unmap(PageId page);
  void start_write(PageId page);
  void evict(PageId page);
  // All three, for a policy that cannot wait.
  void evict_at_once(PageId page);

  // Takes a clean and unmapped page of a file out of memory, and leaves no shadow.
  void drop(PageId page);
  void destroy(PageId page);

  // The flusher's work. The first one follows its timer and its threshold.
  void run_flusher();
  void flush(FileId file);
  void flush_all();
  Pages dirty_file_pages() const { return dirty_file_pages_; }
  void finish_writes();

 private:
  struct DirtyFile {
    double since_ns = 0;
    std::vector<PageId> pages;  // some may have been written or freed since
  };

  void charge_page();
  void note_peak();
  Pages& account_of(const Folio& folio);
  void detach(PteId id);
  void mark_clean(Folio& folio);
  void leave_memory(PageId page, Folio::Place place);

  Usage usage_;
  Usage at_peak_;
  Pages stock_;      // charged ahead of need
  Pages uncharged_;  // of a warm page cache
  std::map<FileId, DirtyFile> dirty_files_;
  std::set<std::pair<double, FileId>> dirty_by_age_;
  Pages dirty_file_pages_;
  std::unique_ptr<Reclaimer> reclaimer_;
};

}  // namespace pagegrind::mm
