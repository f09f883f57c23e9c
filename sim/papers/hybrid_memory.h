// Memory of two kinds, DRAM and PCM. A hybrid policy says which pages move and leave; this carries
// that out and counts it.
#pragma once

#include <array>
#include <cstdint>

#include "sim/base/require.h"
#include "sim/engine/memory.h"

namespace pagegrind {

enum class Tier : std::uint8_t { kDram, kPcm };

constexpr Tier other(Tier tier) { return tier == Tier::kDram ? Tier::kPcm : Tier::kDram; }

// Where a resident page is. The last two are in PCM, with a copy in DRAM.
enum class Place : std::uint8_t { kDram, kPcm, kCleanCopy, kDirtyCopy };

// The frames of one kind are all alike, so Memory holds a page's place as its frame.
inline Place place_of(const Memory& memory, PageId page) {
  PAGEGRIND_REQUIRE(memory.is_resident(page),
                    "evicted, moved or looked for a page that is not in memory");
  return static_cast<Place>(memory.frame_of(page));
}

class HybridMemory {
 public:
  HybridMemory(Memory& memory, Frames frames, Share dram_share)
      : memory_(memory), dram_frames_(dram_share.of(frames.count)) {
    free_ = {dram_frames_.count, (frames - dram_frames_).count};
  }

  Frames dram_frames() const { return dram_frames_; }
  Frames free(Tier tier) const { return Frames{free_[index_of(tier)]}; }
  bool has_free(Tier tier) const { return free(tier).count != 0; }
  bool is_full() const { return !has_free(Tier::kDram) && !has_free(Tier::kPcm); }

  // Where a reference to the resident page is served.
  Tier tier_of(PageId page) const {
    return place_of(memory_, page) == Place::kPcm ? Tier::kPcm : Tier::kDram;
  }

  // The page leaves memory, and goes to the swap device if it is dirty. A copy is dropped.
  void evict(PageId page) {
    release(page);
    memory_.evict(page);
  }

  // The same, to make room for a page that is already in memory.
  void evict_for_migration(PageId page) {
    ++memory_.counters().migration_evictions;
    evict(page);
  }

  // Moves the page to a free frame of the other kind.
  void migrate(PageId page) {
    release(page);
    take(cross(page));
  }

  // Two pages of different kinds trade frames.
  void exchange(PageId first, PageId second) {
    PAGEGRIND_REQUIRE(tier_of(first) != tier_of(second), "exchanged two pages of the same kind");
    cross(first);
    cross(second);
  }

  // Copies a PCM page to a free DRAM frame, where it is then served.
  void copy_to_dram(PageId page) {
    PAGEGRIND_REQUIRE(place_of(memory_, page) == Place::kPcm,
                      "copied a page that is already in DRAM");
    take(Tier::kDram);
    ++memory_.counters().migrations_to_dram;
    set_place(page, Place::kCleanCopy);
  }

  // Frees the frame of the page's copy, writing the copy to PCM if it has changed.
  void displace_copy(PageId page) {
    PAGEGRIND_REQUIRE(place_of(memory_, page) >= Place::kCleanCopy,
                      "displaced a copy that does not exist");
    ++free_[index_of(Tier::kDram)];
    memory_.counters().migrations_to_pcm += place_of(memory_, page) == Place::kDirtyCopy ? 1 : 0;
    set_place(page, Place::kPcm);
  }

 private:
  template <class Policy>
  friend class HybridEngine;

  void load(Reference reference, Tier tier) {
    take(tier);
    memory_.load(reference, FrameId{index_of(tier)});
    memory_.counters().pcm_fills += tier == Tier::kPcm ? 1 : 0;
  }

  void serve(Reference reference) {
    memory_.touch(reference);
    const Place place = place_of(memory_, reference.page);
    // Free of branches, since neither the place nor the kind of reference can be predicted.
    const unsigned in_pcm = place == Place::kPcm ? 1 : 0;
    const unsigned write = reference.is_write() ? 1 : 0;
    memory_.counters().pcm_writes_in_place += in_pcm & write;
    memory_.counters().pcm_reads_in_place += in_pcm & ~write;
    if (place == Place::kCleanCopy && write != 0) set_place(reference.page, Place::kDirtyCopy);
  }

  void take(Tier tier) {
    PAGEGRIND_REQUIRE(has_free(tier), "put a page in a kind of memory that has no free frame");
    --free_[index_of(tier)];
  }

  void release(PageId page) {
    const Place place = place_of(memory_, page);
    free_[index_of(Tier::kDram)] += place != Place::kPcm ? 1 : 0;
    free_[index_of(Tier::kPcm)] += place != Place::kDram ? 1 : 0;
  }

  // Counts the page's move to the other kind, and returns that kind.
  Tier cross(PageId page) {
    PAGEGRIND_REQUIRE(place_of(memory_, page) <= Place::kPcm,
                      "moved a page that has a copy in DRAM");
    const bool to_pcm = tier_of(page) == Tier::kDram;
    ++(to_pcm ? memory_.counters().migrations_to_pcm : memory_.counters().migrations_to_dram);
    set_place(page, to_pcm ? Place::kPcm : Place::kDram);
    return tier_of(page);
  }

  void set_place(PageId page, Place place) { memory_.relocate(page, FrameId{index_of(place)}); }

  Memory& memory_;
  Frames dram_frames_;
  std::array<std::uint64_t, 2> free_{};  // frames, by Tier
};

}  // namespace pagegrind
