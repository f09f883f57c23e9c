// What the kernel's two algorithms share: how reclaim presses harder until it has freed enough, and
// what happens to a page once it has been picked (shrink_folio_list in mm/vmscan.c).
#pragma once

#include <cstdint>
#include <memory>

#include "sim/linux/cgroup.h"
#include "sim/linux/machine.h"
#include "sim/policy/info.h"

namespace pagegrind::mm {

class KernelPolicy : public Reclaimer {
 public:
  explicit KernelPolicy(Cgroup& cgroup) : cgroup_(cgroup) {}

 protected:
  // The kernel keeps swap-backed pages apart from all others.
  enum Type : std::uint8_t { kAnon, kFile };
  static constexpr std::uint64_t kMaxSwappiness = 200;
  // One round of reclaim wants so many pages.
  static constexpr std::uint64_t kCluster = 32;
  // A pass at priority p scans one page in 2^p.
  static constexpr int kGentlestPriority = 12;

  enum class Fate : std::uint8_t { kFreed, kKept, kActivated };

  struct Tally {
    std::uint64_t freed = 0;
    std::uint64_t written = 0;
    std::uint64_t unqueued_dirty = 0;  // dirty pages of files, which only the flusher may write
  };

  struct Uses {
    std::uint64_t entries = 0;
    bool as_code = false;
  };

  Folio& folio(PageId page) const { return cgroup_.folios[page]; }
  Type type_of(PageId page) const { return folio(page).is_swap_backed() ? kAnon : kFile; }

  // Reads and clears the accessed bits of the entries that map the page.
  Uses take_uses(PageId page);
  // The page must be off the lists. Unless it is freed, the caller puts it back.
  Fate try_to_free(PageId page, Tally& tally);

  // take_uses() found this entry accessed.
  virtual void on_accessed(PteId /*id*/) {}
  // The page is about to be freed, so this is the time to note what its shadow holds.
  virtual void on_eviction(PageId page) = 0;

  Cgroup& cgroup_;
};

// What a kernel policy's file gives to the registry.
template <class P>
const PolicyInfo& kernel_policy_info() {
  static constexpr PolicyInfo kInfo{
      P::kAbout, PolicyKind::kLinux, Foresight::kNone,
      [](const PolicyInfo& /*self*/, const Setup& setup) {
        return make_machine(setup, [](Cgroup& cgroup) { return std::make_unique<P>(cgroup); });
      }};
  return kInfo;
}

const PolicyInfo& mglru_info();
const PolicyInfo& classic_info();

}  // namespace pagegrind::mm
