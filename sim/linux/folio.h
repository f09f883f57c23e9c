// The kernel's record of a page. It lasts as long as the page's contents do, in memory or not, so
// it also stands for the page's swap slot and for the shadow that an eviction leaves.
#pragma once

#include <cstdint>
#include <vector>

#include "sim/base/event.h"
#include "sim/base/touch.h"
#include "sim/engine/page_map.h"

namespace pagegrind::mm {

inline constexpr int kPageBits = kTouchPageBits;
inline constexpr Bytes kPageSize = kTouchPageSize;

// A bit for each 512 bytes of a page.
using Eighths = std::uint8_t;
inline constexpr Eighths kWholePage = 0xff;

// The bytes from `first` to `last` lie in one page.
inline Eighths eighths_between(Address first, Address last) {
  return static_cast<Eighths>((2U << (last >> kEighthBits) % 8) -
                              (1U << (first >> kEighthBits) % 8));
}

// An entry of a page table.
enum class PteId : std::uint32_t {};
inline constexpr PteId kNoPte{UINT32_MAX};

struct Folio {
  enum class Kind : std::uint8_t { kAnonymous, kFile, kSharedMemory };
  // kDropped is a file's page that left at the program's own wish, and so has no shadow.
  enum class Place : std::uint8_t { kUnborn, kMemory, kEvicted, kDropped };

  PteId first_pte = kNoPte;  // of those that map it now
  FileId file = kNoFile;
  std::uint32_t owners = 0;  // of an anonymous page: the entries that name it, present or not
  std::uint32_t swap_writes = 0;
  Kind kind{};
  Place place{};
  Eighths dirty = 0;

  bool in_swap_cache : 1 = false;
  bool under_writeback : 1 = false;
  bool wanted_back : 1 = false;        // reclaim waits for its write to end
  bool being_read : 1 = false;         // and so cannot be reclaimed yet
  bool read_ahead : 1 = false;         // its first use tells read-ahead that it guessed right
  bool lazily_freed : 1 = false;       // by MADV_FREE: it may be thrown away
  bool unevictable : 1 = false;        // by mlock
  bool charged_elsewhere : 1 = false;  // in a warm page cache
  bool referenced : 1 = false;
  bool workingset : 1 = false;

  bool is_resident() const { return place == Place::kMemory; }
  bool is_mapped() const { return first_pte != kNoPte; }
  // Whether it can leave memory only through swap. The kernel calls all other pages "file".
  bool is_swap_backed() const { return kind != Kind::kFile && !lazily_freed; }
  bool is_reclaimers() const { return is_resident() && !unevictable && !charged_elsewhere; }
};

class Folios {
 public:
  // A reference lasts until the next create().
  Folio& operator[](PageId page) { return folios_[index_of(page)]; }
  const Folio& operator[](PageId page) const { return folios_[index_of(page)]; }
  const std::vector<Folio>& all() const { return folios_; }
  // Every id is below it.
  Pages extent() const { return Pages{folios_.size()}; }
  // Maps that are made from these grow with the folios.
  PageMaps& maps() { return maps_; }

  PageId create(Folio::Kind kind, FileId file = kNoFile) {
    if (free_.empty()) {
      free_.push_back(PageId{static_cast<std::uint32_t>(folios_.size())});
      folios_.emplace_back();
      maps_.cover(extent());
    }
    const PageId page = free_.back();
    free_.pop_back();
    (*this)[page] = {.file = file, .kind = kind};
    return page;
  }

  void destroy(PageId page) {
    (*this)[page] = {};
    free_.push_back(page);
  }

 private:
  std::vector<Folio> folios_;
  std::vector<PageId> free_;
  PageMaps maps_;
};

}  // namespace pagegrind::mm
