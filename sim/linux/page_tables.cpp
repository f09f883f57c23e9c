#include "sim/linux/page_tables.h"

#include <bit>

namespace pagegrind::mm {

AddressSpace::Shortcut AddressSpace::look_up(std::uint64_t region) const {
  const auto found = by_region_.find(region);
  return {region, found == by_region_.end() ? nullptr : found->second};
}

void AddressSpace::add(PageTable& table) {
  const std::uint64_t region = table.start >> kRegionBits;
  by_region_[region] = &table;
  if (const std::size_t wanted = std::bit_ceil(2 * by_region_.size() + 64);
      wanted > shortcuts_.size()) {
    shortcuts_.assign(wanted, {});
    shortcut_mask_ = wanted - 1;
  }
  shortcuts_[region & shortcut_mask_] = {};
}

void AddressSpace::remove(const PageTable& table) {
  const std::uint64_t region = table.start >> kRegionBits;
  by_region_.erase(region);
  shortcuts_[region & shortcut_mask_] = {};
}

std::vector<PageTable*> AddressSpace::tables_in(Address start, Address end) const {
  std::vector<PageTable*> tables;
  if (start >= end) return tables;
  for (auto next = by_region_.lower_bound(start >> kRegionBits);
       next != by_region_.end() && next->second->start < end; ++next) {
    tables.push_back(next->second);
  }
  return tables;
}

PageTable& PageTables::create(AddressSpace& space, Address address) {
  if (free_.empty()) {
    const PteId first{static_cast<std::uint32_t>(tables_.size() << kTableBits)};
    free_.push_back(tables_.emplace_back(std::make_unique<PageTable>()).get());
    free_.back()->first = first;
  }
  PageTable& table = *free_.back();
  free_.pop_back();
  table.space = &space;
  table.start = address >> kRegionBits << kRegionBits;
  table.worth_walking = false;
  space.add(table);
  return table;
}

void PageTables::destroy(PageTable& table) {
  table.space->remove(table);
  free_.push_back(&table);
}

void PageTables::link(PteId id, Folio& folio) {
  Pte& pte = (*this)[id];
  pte.previous = kNoPte;
  pte.next = std::exchange(folio.first_pte, id);
  if (pte.next != kNoPte) (*this)[pte.next].previous = id;
  ++table_of(id).space->resident.count;
}

void PageTables::unlink(PteId id, Folio& folio) {
  const Pte& pte = (*this)[id];
  (pte.previous == kNoPte ? folio.first_pte : (*this)[pte.previous].next) = pte.next;
  if (pte.next != kNoPte) (*this)[pte.next].previous = pte.previous;
  --table_of(id).space->resident.count;
}

}  // namespace pagegrind::mm
