// The lowest level of every process's page tables, and the way back from a page to its entries.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <map>
#include <memory>
#include <utility>
#include <vector>

#include "sim/linux/folio.h"

namespace pagegrind::mm {

struct Pte {
  static constexpr std::uint8_t kPresent = 1, kAccessed = 2, kExecutable = 4;
  // A store needs no copy of the page. The bit stays while the page is in swap.
  static constexpr std::uint8_t kWritable = 8;
  // A store has told the page's folio that it is dirty.
  static constexpr std::uint8_t kDirty = 16;

  // Present with no page is the zero page, or a device's. Absent with a page is in swap.
  PageId page = kNoPage;
  // The other entries that map the page.
  PteId next = kNoPte;
  PteId previous = kNoPte;
  std::uint8_t flags = 0;
  Eighths stored = 0;

  bool has(std::uint8_t flag) const { return (flags & flag) != 0; }
  void set(std::uint8_t flag) { flags |= flag; }
  void clear(std::uint8_t flag) { flags &= static_cast<std::uint8_t>(~flag); }
  bool take(std::uint8_t flag) { return std::exchange(flags, flags & ~flag) & flag; }
  bool is_empty() const { return page == kNoPage && !has(kPresent); }
  bool maps_a_page() const { return page != kNoPage && has(kPresent); }
};

inline constexpr int kTableBits = 9;
inline constexpr std::uint32_t kTableEntries = 1U << kTableBits;
inline constexpr int kRegionBits = kPageBits + kTableBits;

class AddressSpace;

// One page of entries, for a region of 2 MiB.
struct PageTable {
  std::array<Pte, kTableEntries> entries;
  AddressSpace* space = nullptr;
  Address start = 0;
  PteId first{};
  bool worth_walking = false;  // for MGLRU, which keeps this in a Bloom filter

  Address last() const { return start + (Address{1} << kRegionBits) - 1; }
  static std::uint32_t slot_of(Address address) { return (address >> kPageBits) % kTableEntries; }
  PteId id_of(Address address) const { return PteId{index_of(first) + slot_of(address)}; }
};

class AddressSpace {
 public:
  explicit AddressSpace(SpaceId id) : id_(id) {}

  SpaceId id() const { return id_; }

  // Null if the address has no table yet.
  PageTable* table_at(Address address) {
    Shortcut& shortcut = shortcuts_[(address >> kRegionBits) & shortcut_mask_];
    if (shortcut.region != address >> kRegionBits) [[unlikely]] {
      shortcut = look_up(address >> kRegionBits);
    }
    return shortcut.table;
  }
  void add(PageTable& table);
  void remove(const PageTable& table);

  // The tables that cover any of the range, in rising order.
  std::vector<PageTable*> tables_in(Address start, Address end) const;
  // Calls visit(address, id) for each entry of the range that is not empty.
  template <class Visit>
  void for_each_entry(Address start, Address end, Visit visit) const {
    for (const PageTable* table : tables_in(start, end)) {
      const std::uint32_t last = PageTable::slot_of(std::min(end - 1, table->last()));
      for (std::uint32_t slot = PageTable::slot_of(std::max(start, table->start)); slot <= last;
           ++slot) {
        const Address address = table->start + (Address{slot} << kPageBits);
        if (!table->entries[slot].is_empty()) visit(address, table->id_of(address));
      }
    }
  }

  Pages resident;
  // For MGLRU's walk, which leaves out a process that has slept since the last one.
  bool has_run = true;
  bool was_walked = false;

 private:
  struct Shortcut {
    std::uint64_t region = UINT64_MAX;
    PageTable* table = nullptr;
  };

  Shortcut look_up(std::uint64_t region) const;

  SpaceId id_;
  std::map<std::uint64_t, PageTable*> by_region_;
  std::vector<Shortcut> shortcuts_{1};
  std::uint64_t shortcut_mask_ = 0;
};

class PageTables {
 public:
  Pte& operator[](PteId id) { return table_of(id).entries[index_of(id) % kTableEntries]; }
  PageTable& table_of(PteId id) { return *tables_[index_of(id) >> kTableBits]; }
  Address address_of(PteId id) {
    return table_of(id).start + (Address{index_of(id) % kTableEntries} << kPageBits);
  }

  PageTable& create(AddressSpace& space, Address address);
  // Its entries must be empty.
  void destroy(PageTable& table);

  // These two keep the chain of the entries that map a page.
  void link(PteId id, Folio& folio);
  void unlink(PteId id, Folio& folio);
  // Calls visit(id) for each of them. It may unlink the one that it is given.
  template <class Visit>
  void for_each_mapper(const Folio& folio, Visit visit) {
    for (PteId id = folio.first_pte; id != kNoPte;) visit(std::exchange(id, (*this)[id].next));
  }

 private:
  std::vector<std::unique_ptr<PageTable>> tables_;
  std::vector<PageTable*> free_;
};

}  // namespace pagegrind::mm
