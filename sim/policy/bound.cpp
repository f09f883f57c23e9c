// Counts that no policy can beat, though none need reach both at once. Logarithmic time, and a pass
// over the trace beforehand. docs/policies.md gives the argument for each case.

#include <utility>

#include "sim/policy/parts/page_heap.h"
#include "sim/policy/policy.h"

namespace pagegrind {
namespace {

// Belady's optimum over some of the references.
class OptimalCache {
 public:
  OptimalCache(PageMaps& maps, Frames frames) : nearness_(maps), frames_(frames) {}

  bool misses(PageId page, Tick next_use) {
    const bool absent = !nearness_.contains(page);
    if (absent && nearness_.size() == frames_.count) {
      nearness_.replace_top(page, kNever - next_use);
    } else {
      nearness_.set(page, kNever - next_use);
    }
    return absent;
  }

  void erase(PageId page) { nearness_.erase(page); }

 private:
  PageHeap<std::uint64_t> nearness_;
  Frames frames_;
};

class BoundEngine final : public PapersMachine {
 public:
  explicit BoundEngine(const Setup& setup)
      : PapersMachine(setup),
        frames_(setup.frames),
        warmup_left_(setup.settings.warmup),
        merging_(setup.settings.late_writebacks == LateWritebacks::kMerge) {}

 private:
  struct Page {
    bool used = false;
    bool written = false;
    bool warmed = false;   // used in the warm-up and not loaded since, so it may be resident
    bool prepaid = false;  // its first write was counted as a fault, so its first read is not
  };

  [[gnu::flatten]] void serve(const Chunk& chunk, std::size_t begin, std::size_t end) override {
    for (std::size_t i = begin; i < end; ++i) {
      const Reference reference = chunk.references[i];
      if (warmup_left_ > 0) {
        --warmup_left_;
        pages_[reference.page].warmed = true;
      } else if (merging_) {
        count_with_merging(reference, chunk.next_alike[i]);
      } else {
        load(reference.page, chunk.next_use[i]);
        if (reference.is_write() && dirty_.misses(reference.page, chunk.next_alike[i])) {
          count_dirtying();
        }
      }
      pages_[reference.page].used = true;
      pages_[reference.page].written |= reference.is_write();
    }
  }

  // Only a page's first write can fault, and one write-back may carry all of its writes.
  void count_with_merging(Reference reference, Tick next_alike) {
    if (!reference.is_write()) return load(reference.page, next_alike);
    Page& page = pages_[reference.page];
    if (!page.written) count_dirtying();
    if (page.used) return;
    ++faults_;
    ++cold_faults_;
    page.prepaid = true;
  }

  void load(PageId id, Tick next_use) {
    Page& page = pages_[id];
    if (!resident_.misses(id, next_use) || std::exchange(page.prepaid, false)) return;
    if (std::exchange(page.warmed, false) && warm_hits_ < frames_.count) {
      ++warm_hits_;
      return;
    }
    ++faults_;
    if (!page.used) ++cold_faults_;
  }

  // Counts a time that a page must go from clean or absent to dirty.
  void count_dirtying() { excused_ > 0 ? --excused_ : ++dirty_evictions_; }

  void unmap(PageId page) override {
    resident_.erase(page);
    dirty_.erase(page);
    if (warmup_left_ == 0 && pages_[page].written) ++excused_;
    pages_[page] = {};
  }

  Counters counters() const override {
    Counters counters = PapersMachine::counters();
    counters.faults = faults_;
    counters.cold_faults = cold_faults_;
    counters.dirty_evictions = dirty_evictions_;
    return counters;
  }

  Frames frames_;
  std::uint64_t warmup_left_;
  bool merging_;
  std::uint64_t faults_ = 0;
  std::uint64_t cold_faults_ = 0;
  std::uint64_t warm_hits_ = 0;
  std::uint64_t dirty_evictions_ = 0;
  // Dirtyings to come that need cause no write-back: memory holds so many, and unmaps drop more.
  std::uint64_t excused_ = frames_.count;
  PageMap<Page> pages_{maps_};
  OptimalCache resident_{maps_, frames_};
  OptimalCache dirty_{maps_, frames_};
};

}  // namespace

class Bound {
 public:
  static constexpr About kAbout{
      .name = "bound",
      .idea = "Not a policy: counts of faults and dirty evictions that no policy can beat",
      .citation = "after Belady 1966"};
  static constexpr PolicyKind kKind = PolicyKind::kBound;
  static constexpr Foresight kForesight = Foresight::kNextAlike;
  template <class P>
  using Engine = BoundEngine;
};

template const PolicyInfo& policy_info<Bound>();

}  // namespace pagegrind
