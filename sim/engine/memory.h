// Which pages are in which frames, which of their sub-pages are dirty, and what that has cost.
// Engines change it; a policy sees it as const.
#pragma once

#include <array>
#include <bit>
#include <memory>
#include <utility>
#include <vector>

#include "sim/base/require.h"
#include "sim/engine/counters.h"
#include "sim/engine/listener.h"
#include "sim/engine/page_map.h"
#include "sim/engine/wide_bits.h"
#include "sim/pager/reference.h"
#include "sim/settings/settings.h"

namespace pagegrind {

class Memory {
 public:
  Memory(PageMaps& maps, const Settings& settings);

  void listen(Listener* listener) { listener_ = listener; }

  // Whether the id can be asked about at all.
  bool knows(PageId page) const { return pages_.begin() + index_of(page) < pages_.end(); }
  bool is_resident(PageId page) const { return pages_[page].frame < kEvicted; }

  // These three are for resident pages.
  FrameId frame_of(PageId page) const { return pages_[page].frame; }
  bool is_dirty(PageId page) const { return pages_[page].dirty != 0; }
  std::uint32_t dirty_subpages(PageId page) const {
    return wide_ ? pages_[page].dirty : std::popcount(pages_[page].dirty);
  }

  // Whether a page's dirty bits fit a word, late write-backs fault and nobody listens, as is usual.
  // A loop that knows it passes kPlain below, and is then free of the other cases' tests and calls.
  bool is_plain() const { return !wide_ && !merge_late_writebacks_ && listener_ == nullptr; }

  // Serves a reference to a resident page.
  template <bool kPlain = false>
  void touch(Reference reference) {
    std::uint32_t& dirty = pages_[reference.page].dirty;
    if (!kPlain && listener_ != nullptr && dirty == 0 && reference.is_write()) [[unlikely]] {
      listener_->on_dirty(reference.page);
    }
    if (kPlain || !wide_) {
      dirty |= kBitsBelow[reference.dirty_end] - kBitsBelow[reference.dirty_begin];
    } else if (reference.is_write()) {
      dirty += wide_->set(reference);
    }
  }

  // For an engine that keeps the dirty bits elsewhere, and hands them in ahead of an eviction.
  void set_dirty_bits(PageId page, std::uint32_t bits) { pages_[page].dirty = bits; }

  // Whether a reference to an absent page is to be merged, where it would otherwise fault.
  bool merges(Reference reference) const {
    return merge_late_writebacks_ && reference.is_write() &&
           pages_[reference.page].frame == kEvicted;
  }
  // Charges the write-back to the page's last eviction.
  void merge(Reference reference);

  // Counts a fault, and serves it in the frame.
  template <bool kPlain = false>
  void load(Reference reference, FrameId frame) {
    Page& page = pages_[reference.page];
    ++counters_.faults;
    if (page.frame == kEvicted) [[likely]] {
      counters_.write_refaults += reference.is_write() ? 1 : 0;
    } else {
      ++counters_.cold_faults;
    }
    if (!kPlain && listener_ != nullptr) [[unlikely]] {
      listener_->on_fault(reference.page, page.frame != kEvicted);
    }
    page.frame = frame;
    page.dirty = 0;
    if (!kPlain && wide_) wide_->clear(reference.page);
    touch<kPlain>(reference);
  }

  // Writes the page back if it is dirty, and returns the frame that it held.
  template <bool kPlain = false>
  FrameId evict(PageId victim) {
    PAGEGRIND_REQUIRE(is_resident(victim), "evicted a page that is not in memory");
    Page& page = pages_[victim];
    if (!kPlain && listener_ != nullptr) [[unlikely]] {
      announce_eviction(victim);
    }
    ++evictions_by_dirt_[kPlain ? std::popcount(page.dirty) : dirty_subpages(victim)];
    page.writebacks += page.dirty != 0 ? 1 : 0;
    if (!kPlain && wide_ && !merge_late_writebacks_) wide_->clear(victim);
    return std::exchange(page.frame, kEvicted);
  }

  // Gives a resident page another frame, and returns the one that it held.
  FrameId relocate(PageId page, FrameId frame) { return std::exchange(pages_[page].frame, frame); }

  // Forgets an unmapped page, without a write.
  void forget(PageId page);

  // For engines to add to. What evictions have cost is only in totals().
  Counters& counters() { return counters_; }
  Counters totals() const;
  // Ends the warm-up.
  void reset_counters();
  // Each of these reads every page.
  std::uint64_t dirty_resident_pages() const;
  std::uint64_t max_page_writes() const;

 private:
  static constexpr FrameId kEvicted{index_of(kNoFrame) - 1};
  // Loads are quicker than shifts by a variable.
  static constexpr auto kBitsBelow = [] {
    std::array<std::uint32_t, 33> bits{};
    for (std::size_t i = 1; i < bits.size(); ++i) bits[i] = 2 * bits[i - 1] + 1;
    return bits;
  }();

  struct Page {
    FrameId frame = kNoFrame;  // kNoFrame until the first load
    // A bit for each sub-page, or their count if the bits are in wide_. Once the page is evicted,
    // what that eviction wrote.
    std::uint32_t dirty = 0;
    std::uint64_t writebacks = 0;
  };

  void announce_eviction(PageId victim) const;

  PageMap<Page> pages_;
  std::unique_ptr<WideBits> wide_;
  // How many evictions wrote 0, 1, 2... sub-pages. One increment then stands for four counters.
  std::vector<std::uint64_t> evictions_by_dirt_;
  Counters counters_;
  Bytes subpage_size_;
  Bytes write_unit_;
  bool merge_late_writebacks_;
  Listener* listener_ = nullptr;
};

}  // namespace pagegrind
