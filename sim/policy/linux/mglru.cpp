// Linux's multi-generational LRU: sort pages by when they were last seen in use, and find the used
// ones by reading page tables in bulk.
//
// Anonymous pages and files' pages are each in two to four generations. A page that a fault brings
// in joins the youngest. A page that read() brings in joins an old one, since most of those are
// never used again. Eviction takes from the oldest generation, but never from the youngest two.
//
//        read()                        a fault, or an accessed bit
//          |                                       |
//          v                                       v
//     [ oldest ]   [ ...... ]   [ second ]   [ youngest ]    <- aging opens a new one
//          |
//          v
//       evicted
//
// When the old generations run low, aging walks the page tables, promotes every accessed page to
// the youngest generation, and opens a new one. It walks only the tables that were densely used
// last time. Eviction helps: where it meets an accessed page, it looks at the neighbours too.
//
// Refaults decide which type gives up pages, and whether pages that read() has used several times
// are given another generation. That loop is in refault_control.h.
//
// The rules are those of mm/vmscan.c and mm/workingset.c in Linux 6.12.121.

#include <algorithm>
#include <array>
#include <vector>

#include "sim/policy/linux/kernel_policy.h"
#include "sim/policy/linux/refault_control.h"
#include "sim/policy/parts/page_list.h"

namespace pagegrind::mm {
namespace {

class Mglru final : public KernelPolicy {
 public:
  static constexpr About kAbout{
      .name = "linux-mglru",
      .idea = "Linux's generations, aged by walking page tables and steered by refaults",
      .citation = "Linux 6.12"};

  explicit Mglru(Cgroup& cgroup)
      : KernelPolicy(cgroup), swappiness_(cgroup.model.has_swap ? cgroup.model.swappiness : 0) {}

  void add(PageId page, Arrival arrival) override {
    pages_[page].reads = 0;
    if (arrival.is_refault) note_refault(page, arrival.in_fault);
    arrival.in_fault ? put_youngest(page) : put_unused(page, false);
  }

  void remove(PageId page) override { take(page); }

  void mark_accessed(PageId page) override {
    Folio& used = folio(page);
    if (!used.referenced) {
      used.referenced = true;
    } else if (!used.workingset) {
      used.workingset = true;
    } else if (pages_[page].reads < kMostReads) {
      ++pages_[page].reads;
    }
  }

  void deactivate(PageId page) override {
    take(page);
    put_unused(page, false);
  }

  void on_written(PageId page) override {
    take(page);
    put_unused(page, true);
  }

  void reclaim() override {
    Tally tally;
    files_taken_ = 0;
    for (int attempt = 0; attempt < 2 && tally.freed == 0; ++attempt) {
      for (int priority = kGentlestPriority; priority >= 0 && tally.freed < kCluster; --priority) {
        pass(priority, tally);
      }
    }
  }

 private:
  // Generations are numbered for ever upward, and kept in a ring.
  using Sequence = std::uint64_t;
  static constexpr Sequence kFewestGenerations = 2;
  static constexpr Sequence kMostGenerations = 4;
  static constexpr std::uint64_t kBatch = 64;
  static constexpr std::uint64_t kLongestScan = 4096;
  static constexpr std::uint8_t kMostReads = 3;
  static constexpr std::uint8_t kIsolated = UINT8_MAX;

  struct Page {
    // Aging changes the generation alone. The page changes lists when eviction meets it.
    std::uint8_t generation = kIsolated;
    std::uint8_t list = 0;
    std::uint8_t reads = 0;  // beyond the two that the folio's flags count
    std::uint8_t uses_when_evicted = 0;
    std::uint32_t oldest_when_evicted = 0;
  };

  struct Generations {
    explicit Generations(PageLinks& links)
        : lists{PageList(links), PageList(links), PageList(links), PageList(links)} {}

    std::array<PageList, kMostGenerations> lists;
    std::array<std::uint64_t, kMostGenerations> sizes{};
    Sequence oldest = 0;
    RefaultControl control;
  };

  static std::uint8_t slot(Sequence sequence) { return sequence % kMostGenerations; }
  Generations& generations(PageId page) { return types_[type_of(page)]; }
  Sequence count(Type type) const { return youngest_ - types_[type].oldest + 1; }
  Type first_type() const { return swappiness_ > 0 ? kAnon : kFile; }
  unsigned uses(PageId page) const { return pages_[page].reads + (folio(page).workingset ? 1 : 0); }

  void forget_uses(PageId page) {
    pages_[page].reads = 0;
    folio(page).referenced = folio(page).workingset = false;
  }

  void put(PageId page, std::uint8_t generation, bool is_next_out) {
    pages_[page].generation = pages_[page].list = generation;
    ++generations(page).sizes[generation];
    PageList& list = generations(page).lists[generation];
    is_next_out ? list.push_front(page) : list.push_back(page);
  }

  // Returns the generation that it was in.
  std::uint8_t take(PageId page) {
    generations(page).lists[pages_[page].list].remove(page);
    --generations(page).sizes[pages_[page].generation];
    return std::exchange(pages_[page].generation, kIsolated);
  }

  void put_youngest(PageId page) {
    pages_[page].reads = 0;
    folio(page).referenced = false;
    put(page, slot(youngest_), false);
  }

  // A page that must be written first is given time for that.
  void put_unused(PageId page, bool is_next_out) {
    const Folio& unused = folio(page);
    Sequence sequence = generations(page).oldest;
    if ((unused.is_swap_backed() && !unused.in_swap_cache) || awaits_write(unused)) {
      sequence = youngest_ - 1;
    } else if (!is_next_out && sequence + kFewestGenerations < youngest_) {
      ++sequence;
    }
    put(page, slot(sequence), is_next_out);
  }

  static bool awaits_write(const Folio& folio) {
    return folio.wanted_back && (folio.dirty != 0 || folio.under_writeback);
  }

  void on_eviction(PageId page) override {
    pages_[page].uses_when_evicted = static_cast<std::uint8_t>(uses(page));
    pages_[page].oldest_when_evicted = static_cast<std::uint32_t>(generations(page).oldest);
    generations(page).control.on_judged(RefaultControl::tier_of(uses(page)));
  }

  // Only a page that left from the present oldest generation says anything about it.
  void note_refault(PageId page, bool in_fault) {
    Page& shadow = pages_[page];
    if (shadow.oldest_when_evicted != static_cast<std::uint32_t>(generations(page).oldest)) return;
    generations(page).control.on_refault(RefaultControl::tier_of(shadow.uses_when_evicted));
    if (!in_fault && shadow.uses_when_evicted < kMostReads) return;
    shadow.reads = kMostReads;
    folio(page).workingset = true;
  }

  void pass(int priority, Tally& tally) {
    cgroup_.finish_writes();
    for (std::uint64_t scanned = 0; tally.freed < kCluster;) {
      const Census now = census();
      if (now.needs_aging && priority != kGentlestPriority) {
        age();
        break;
      }
      const std::uint64_t quota = now.pages >> priority;
      const std::uint64_t progress = quota == 0 ? 0 : evict_batch(tally);
      scanned += progress;
      if (progress == 0 || scanned >= quota) break;
    }
    if (tally.unqueued_dirty > 0 && tally.unqueued_dirty == files_taken_) cgroup_.flush_all();
    cgroup_.timeline.submit();
  }

  // Aging

  struct Census {
    std::uint64_t pages = 0;
    bool needs_aging = false;
  };

  // Aging waits for as long as it can, unless the last three generations are too uneven.
  Census census() const {
    if (count(first_type()) <= kFewestGenerations) return {0, true};
    std::uint64_t pages = 0;
    std::uint64_t young = 0;
    std::uint64_t old = 0;
    for (unsigned type = first_type(); type <= kFile; ++type) {
      const Generations& of_type = types_[type];
      for (Sequence sequence = of_type.oldest; sequence <= youngest_; ++sequence) {
        const std::uint64_t size = of_type.sizes[slot(sequence)];
        pages += size;
        young += sequence == youngest_ ? size : 0;
        old += sequence + kFewestGenerations == youngest_ ? size : 0;
      }
    }
    return {pages,
            count(first_type()) < kMostGenerations && (2 * young > pages || 4 * old < pages)};
  }

  void age() {
    for (AddressSpace* space : cgroup_.spaces) {
      if (!std::exchange(space->has_run, false)) continue;
      const bool is_new = !std::exchange(space->was_walked, true);
      for (PageTable* table : space->tables_in(0, UINT64_MAX)) {
        if (is_new || table->worth_walking) walk(*table);
      }
    }
    for (const Type type : {kFile, kAnon}) {
      if (count(type) == kMostGenerations) fold_oldest(type);
    }
    ++youngest_;
  }

  // A table is worth walking if it has an accessed entry in each cache line, on average.
  static bool is_dense(std::uint64_t accessed, std::uint64_t entries) {
    return 8 * accessed >= entries;
  }

  // Clears the accessed bits from `first` to `last`, and calls on_used(page) for each that was set.
  template <class OnUsed>
  std::uint64_t harvest(PageTable& table, Address first, Address last, bool with_anon,
                        OnUsed on_used) {
    std::uint64_t accessed = 0;
    for (std::uint32_t i = PageTable::slot_of(first); i <= PageTable::slot_of(last); ++i) {
      Pte& pte = table.entries[i];
      if (!pte.has(Pte::kAccessed) || pte.page == kNoPage || !folio(pte.page).is_reclaimers())
        continue;
      if (!with_anon && type_of(pte.page) == kAnon) continue;
      pte.clear(Pte::kAccessed);
      on_used(pte.page);
      ++accessed;
    }
    return accessed;
  }

  void walk(PageTable& table) {
    std::uint64_t entries = 0;
    std::uint64_t accessed = 0;
    const auto promote = [&](PageId page) {
      --generations(page).sizes[std::exchange(pages_[page].generation, slot(youngest_))];
      ++generations(page).sizes[slot(youngest_)];
      forget_uses(page);
    };
    cgroup_.mappings.for_each(
        table.space->id(), table.start, table.last(), [&](const Mapping& mapping) {
          if (!mapping.has(MapFlags::kProtection) || mapping.pattern != Advice::kNormal) return;
          if (mapping.file == kNoFile && swappiness_ == 0) return;
          const Address first = std::max(mapping.start, table.start);
          const Address last = std::min(mapping.end - 1, table.last());
          entries += ((last - first) >> kPageBits) + 1;
          accessed += harvest(table, first, last, swappiness_ > 0, promote);
        });
    table.worth_walking = entries > 0 && is_dense(accessed, entries);
  }

  // Eviction has found the entry accessed, so its neighbours are likely to be.
  void on_accessed(PteId id) override {
    PageTable& table = cgroup_.tables.table_of(id);
    const Address address = cgroup_.tables.address_of(id);
    const Mapping* mapping = cgroup_.mappings.find(table.space->id(), address);
    if (mapping == nullptr) return;
    const Address lowest = std::max(mapping->start, table.start);
    const std::uint64_t room =
        ((std::min(mapping->end - 1, table.last()) - lowest) >> kPageBits) + 1;
    if (room == 1) return;
    const std::uint64_t entries = std::min(room, kBatch);
    const std::uint64_t place = (address - lowest) >> kPageBits;
    const Address first =
        lowest + (std::min(place - std::min(place, kBatch / 2), room - entries) << kPageBits);
    const bool with_anon = type_of(cgroup_.tables[id].page) == kAnon;
    const std::uint64_t accessed =
        harvest(table, first, first + (entries << kPageBits) - 1, with_anon, [&](PageId page) {
          if (pages_[page].generation == kIsolated) {
            folio(page).referenced = true;
          } else if (pages_[page].generation != slot(youngest_)) {
            take(page);
            forget_uses(page);
            put_youngest(page);
          }
        });
    table.worth_walking |= is_dense(accessed + 1, entries);
  }

  // Makes room in the ring. Without swap, anonymous pages need no order.
  void fold_oldest(Type type) {
    Generations& of_type = types_[type];
    PageList& oldest = of_type.lists[slot(of_type.oldest)];
    while (!oldest.empty() && (type == kFile || swappiness_ > 0)) {
      const PageId page = oldest.front();
      const std::uint8_t generation = take(page);
      const bool was_promoted = generation != slot(of_type.oldest);
      if (!was_promoted) forget_uses(page);
      put(page, was_promoted ? generation : slot(of_type.oldest + 1), true);
    }
    of_type.control.fade();
    ++of_type.oldest;
  }

  // Eviction

  // Returns a measure of progress, which is 0 if aging must come first.
  std::uint64_t evict_batch(Tally& tally) {
    std::uint64_t progress = isolate();
    progress += retire_empty_generations() ? 1 : 0;
    if (count(first_type()) == kFewestGenerations) progress = 0;
    kept_.clear();
    for (const PageId page : isolated_) {
      const bool was_seen_nearby = folio(page).is_mapped() && folio(page).referenced;
      const Fate fate = was_seen_nearby ? Fate::kKept : try_to_free(page, tally);
      if (fate != Fate::kFreed) kept_.emplace_back(page, fate);
    }
    for (const auto& [page, fate] : kept_) {
      Folio& kept = folio(page);
      if (!awaits_write(kept)) {
        forget_uses(page);
      } else if (kept.workingset) {
        kept.referenced = true;
      }
      awaits_write(kept) && fate == Fate::kKept ? put_unused(page, false) : put_youngest(page);
    }
    return progress;
  }

  std::uint64_t isolate() {
    isolated_.clear();
    const auto usual_tier = [&](Type type) {
      return types_[type].control.last_tier_to_evict(types_[type].control.read(0, 1), 2);
    };
    if (swappiness_ == 0) return isolate_from(kFile, usual_tier(kFile));

    const std::array<std::uint64_t, 2> gains = {swappiness_, kMaxSwappiness - swappiness_};
    const auto reading = [&](Type type) { return types_[type].control.read(0, gains[type]); };
    const bool anon_is_older = types_[kAnon].oldest < types_[kFile].oldest;
    const bool is_settled = anon_is_older || swappiness_ == 1 || swappiness_ == kMaxSwappiness;
    const bool prefers_file = is_settled ? !anon_is_older && swappiness_ == 1
                                         : reading(kFile).is_no_worse_than(reading(kAnon));
    const Type type = prefers_file ? kFile : kAnon;
    const Type other = prefers_file ? kAnon : kFile;
    const unsigned tier =
        is_settled ? usual_tier(type)
                   : types_[type].control.last_tier_to_evict(reading(other), gains[type]);
    const std::uint64_t scanned = isolate_from(type, tier);
    return scanned > 0 ? scanned : isolate_from(other, usual_tier(other));
  }

  // Takes a batch of pages up to the tier from the oldest generation, and sorts the others.
  std::uint64_t isolate_from(Type type, unsigned last_tier) {
    if (count(type) == kFewestGenerations) return 0;
    Generations& of_type = types_[type];
    const PageList& oldest = of_type.lists[slot(of_type.oldest)];
    std::uint64_t scanned = 0;
    for (; !oldest.empty() && scanned < kLongestScan && isolated_.size() < kBatch; ++scanned) {
      const PageId page = oldest.front();
      const std::uint8_t generation = take(page);
      const unsigned tier = RefaultControl::tier_of(uses(page));
      if (generation != slot(of_type.oldest)) {
        put(page, generation, false);
      } else if (tier > last_tier || uses(page) > kMostReads) {
        of_type.control.on_judged(tier);
        forget_uses(page);
        put(page, slot(of_type.oldest + 1), true);
      } else {
        if (!folio(page).referenced) forget_uses(page);
        folio(page).referenced = false;
        isolated_.push_back(page);
      }
    }
    if (type == kFile) files_taken_ += isolated_.size();
    return !isolated_.empty() || scanned == kLongestScan ? scanned : 0;
  }

  // Anonymous pages may lag behind files' pages, but never run ahead of them.
  bool retire_empty_generations() {
    std::array<Sequence, 2> oldest = {types_[kAnon].oldest, types_[kFile].oldest};
    for (unsigned type = first_type(); type <= kFile; ++type) {
      while (oldest[type] + kFewestGenerations <= youngest_ &&
             types_[type].lists[slot(oldest[type])].empty()) {
        ++oldest[type];
      }
    }
    if (swappiness_ > 0) {
      oldest[kAnon] = std::min(oldest[kAnon], oldest[kFile]);
      oldest[kFile] = std::max(oldest[kAnon], types_[kFile].oldest);
    }
    bool has_retired = false;
    for (const Type type : {kAnon, kFile}) {
      if (std::exchange(types_[type].oldest, oldest[type]) == oldest[type]) continue;
      types_[type].control.fade();
      has_retired = true;
    }
    return has_retired;
  }

  std::uint64_t swappiness_;
  PageMap<Page> pages_{cgroup_.folios.maps()};
  PageLinks links_{cgroup_.folios.maps()};
  std::array<Generations, 2> types_{Generations(links_), Generations(links_)};
  Sequence youngest_ = kMostGenerations - 1;
  std::vector<PageId> isolated_;
  std::vector<std::pair<PageId, Fate>> kept_;
  std::uint64_t files_taken_ = 0;
};

}  // namespace

const PolicyInfo& mglru_info() { return kernel_policy_info<Mglru>(); }

}  // namespace pagegrind::mm
