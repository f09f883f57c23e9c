// Linux's classic reclaim: a page must prove itself twice, and refaults say what to make room for.
//
// Anonymous pages and files' pages each have two lists. A new page starts on the inactive one. If
// it is used again before it has travelled to the far end it becomes active, and otherwise it
// leaves. The active list gives pages back whenever it is the longer one.
//
//                   used again
//              .------------------.
//     new      |                  v
//     ----> [ inactive ] <---- [ active ]
//              |        demoted
//              v
//           evicted
//
// A page that is used less often than the inactive list turns over could never prove itself. So a
// clock counts evictions and activations, and an evicted page remembers its reading. When the page
// comes back, the difference is how much longer the list would have had to be to keep it. If the
// other lists hold that many pages, it starts as active and competes with them.
//
// The two types are scanned in proportion to the swappiness, and against what each has cost lately
// in writes and refaults. All these decisions read the cgroup's statistics, which the kernel brings
// up to date only every two seconds.
//
// The rules are those of mm/vmscan.c, mm/workingset.c and mm/swap.c in Linux 6.12.

#include <algorithm>
#include <array>
#include <vector>

#include "sim/linux/fitted.h"
#include "sim/policy/linux/kernel_policy.h"
#include "sim/policy/parts/page_list.h"

namespace pagegrind::mm {
namespace {

class Classic final : public KernelPolicy {
 public:
  static constexpr About kAbout{
      .name = "linux-classic",
      .idea = "Linux's active and inactive lists, steered by refault distances",
      .citation = "Linux 6.12"};

  using KernelPolicy::KernelPolicy;

  void add(PageId page, Arrival arrival) override {
    refresh_statistics();
    put(page, arrival.is_refault && refault_activates(page));
  }

  void remove(PageId page) override {
    refresh_statistics();
    const Type type = type_of(page);
    if (!inactive(type).erase(page)) active(type).remove(page);
  }

  void mark_accessed(PageId page) override {
    if (!folio(page).referenced) {
      folio(page).referenced = true;
    } else if (inactive(type_of(page)).erase(page)) {
      folio(page).referenced = false;
      put(page, true);
      ++clock_;
    }
  }

  void deactivate(PageId page) override {
    if (active(type_of(page)).erase(page)) put(page, false);
  }

  void on_written(PageId page) override {
    remove(page);
    inactive(type_of(page)).push_front(page);
  }

  void reclaim() override {
    Round round;
    if (press(round) || press(round)) return;
    round.must_demote = true;
    press(round);
  }

 private:
  enum List : std::uint8_t { kInactiveAnon, kActiveAnon, kInactiveFile, kActiveFile, kLists };
  using PerList = std::array<std::uint64_t, kLists>;
  using PerType = std::array<std::uint64_t, 2>;

  struct Statistics {
    PerList sizes{};
    PerType activated_refaults{};
  };

  struct Shadow {
    std::uint64_t clock = 0;
    bool was_workingset = false;
  };

  struct Round {
    std::uint64_t freed = 0;
    std::array<bool, 2> may_demote{};
    bool must_demote = false;
  };

  static List inactive_of(Type type) { return type == kAnon ? kInactiveAnon : kInactiveFile; }
  static List active_of(Type type) { return type == kAnon ? kActiveAnon : kActiveFile; }
  PageList& inactive(Type type) { return lists_[inactive_of(type)]; }
  PageList& active(Type type) { return lists_[active_of(type)]; }
  void put(PageId page, bool is_active) {
    (is_active ? active(type_of(page)) : inactive(type_of(page))).push_back(page);
  }

  void refresh_statistics() {
    if (cgroup_.timeline.now_ns() < next_refresh_ns_) return;
    const auto missed = static_cast<std::uint64_t>(
        std::min((cgroup_.timeline.now_ns() - next_refresh_ns_) / kRefreshNs, 1e18));
    next_refresh_ns_ += kRefreshNs * static_cast<double>(missed + 1);
    for (std::size_t list = 0; list < kLists; ++list) seen_.sizes[list] = lists_[list].size();
    seen_.activated_refaults = activated_refaults_;
  }

  void on_eviction(PageId page) override { shadows_[page] = {clock_++, folio(page).workingset}; }

  bool refault_activates(PageId page) {
    const Type type = type_of(page);
    std::uint64_t rivals = seen_.sizes[kActiveFile];
    if (type == kAnon) rivals += seen_.sizes[kInactiveFile];
    if (cgroup_.model.has_swap) {
      rivals += seen_.sizes[kActiveAnon] + (type == kFile ? seen_.sizes[kInactiveAnon] : 0);
    }
    if (clock_ - shadows_[page].clock > rivals) return false;
    ++clock_;
    ++activated_refaults_[type];
    if (shadows_[page].was_workingset) {
      folio(page).workingset = true;
      note_cost(type, 1, 0);
    }
    return true;
  }

  // A transfer weighs as much as a whole cluster of pages scanned in vain. Old costs fade.
  void note_cost(Type type, std::uint64_t transfers, std::uint64_t scanned_in_vain) {
    costs_[type] += transfers * kCluster + scanned_in_vain;
    std::uint64_t pages = 0;
    for (const std::uint64_t size : seen_.sizes) pages += size;
    if (costs_[kAnon] + costs_[kFile] <= pages / 4) return;
    for (std::uint64_t& cost : costs_) cost /= 2;
  }

  // The inactive list may be the smaller part of a large memory: a third of it at 1 GiB, say.
  bool inactive_is_short(Type type) const {
    constexpr int kPagesPerGibBits = 30 - kPageBits;
    const std::uint64_t inactive = seen_.sizes[inactive_of(type)];
    const std::uint64_t active = seen_.sizes[active_of(type)];
    const std::uint64_t gibs = (inactive + active) >> kPagesPerGibBits;
    std::uint64_t ratio = 1;
    while ((ratio + 1) * (ratio + 1) <= 10 * gibs) ++ratio;
    return inactive * ratio < active;
  }

  // Makes ever deeper passes, and says whether anything was freed.
  bool press(Round& round) {
    for (int priority = kGentlestPriority; priority >= 0 && round.freed < kCluster; --priority) {
      refresh_statistics();
      for (const Type type : {kAnon, kFile}) {
        const bool is_changing = seen_.activated_refaults[type] != refaults_at_last_round_[type];
        round.may_demote[type] = round.must_demote || is_changing || inactive_is_short(type);
      }
      scan(quotas(priority, round), round);
      if (cgroup_.model.has_swap && (round.must_demote || inactive_is_short(kAnon))) {
        demote(kAnon, kCluster);
      }
    }
    refaults_at_last_round_ = seen_.activated_refaults;
    return round.freed > 0;
  }

  // How many pages of each list one pass may scan.
  PerList quotas(int priority, const Round& round) const {
    const std::uint64_t swappiness = cgroup_.model.has_swap ? cgroup_.model.swappiness : 0;
    const bool has_idle_cache =
        (seen_.sizes[kInactiveFile] >> priority) > 0 && !round.may_demote[kFile];
    PerType weights = {0, 1};
    std::uint64_t whole = 1;
    if (swappiness > 0 && priority == 0) {
      weights = {1, 1};
    } else if (swappiness > 0 && !has_idle_cache) {
      // Adding the sum to both keeps either type's share of the cost between a third and two.
      const std::uint64_t sum = costs_[kAnon] + costs_[kFile];
      weights = {swappiness * (3 * sum + 1) / (sum + costs_[kAnon] + 1),
                 (kMaxSwappiness - swappiness) * (3 * sum + 1) / (sum + costs_[kFile] + 1)};
      whole = weights[kAnon] + weights[kFile];
    }
    PerList quotas{};
    for (std::size_t list = 0; list < kLists; ++list) {
      quotas[list] = (lists_[list].size() >> priority) * weights[list / 2] / whole;
    }
    return quotas;
  }

  void scan(const PerList& quotas, Round& round) {
    std::uint64_t freed = 0;
    PerList left = quotas;
    while (left[kInactiveAnon] + left[kInactiveFile] + left[kActiveFile] > 0) {
      for (const Type type : {kAnon, kFile}) freed += scan_batch(type, left, round);
      if (freed >= kCluster && !wind_down(quotas, left)) break;
    }
    cgroup_.timeline.submit();
    round.freed += freed;
  }

  std::uint64_t scan_batch(Type type, PerList& left, Round& round) {
    const auto take = [&](List list) {
      const std::uint64_t count = std::min(left[list], kCluster);
      left[list] -= count;
      return count;
    };
    const std::uint64_t freed = free_from(type, take(inactive_of(type)));
    const std::uint64_t count = take(active_of(type));
    if (count > 0 && round.may_demote[type]) demote(type, count);
    return freed;
  }

  // Enough is freed. The type with less left stops, and the other one goes on until it has been
  // scanned to the same share. Returns whether there is anything to even out.
  static bool wind_down(const PerList& quotas, PerList& left) {
    const auto sum = [](const PerList& counts, Type type) {
      return counts[inactive_of(type)] + counts[active_of(type)];
    };
    if (sum(left, kAnon) == 0 || sum(left, kFile) == 0) return false;
    const Type stops = sum(left, kFile) > sum(left, kAnon) ? kAnon : kFile;
    const Type goes_on = stops == kAnon ? kFile : kAnon;
    const std::uint64_t percent_done = 100 - sum(left, stops) * 100 / (sum(quotas, stops) + 1);
    left[inactive_of(stops)] = left[active_of(stops)] = 0;
    for (const List list : {inactive_of(goes_on), active_of(goes_on)}) {
      const std::uint64_t due = quotas[list] * percent_done / 100;
      left[list] = due - std::min(due, quotas[list] - left[list]);
    }
    return true;
  }

  std::uint64_t free_from(Type type, std::uint64_t count) {
    if (count == 0) return 0;
    cgroup_.finish_writes();
    count = std::min(count, inactive(type).size());
    if (count == 0) return 0;
    Tally tally;
    for (std::uint64_t i = 0; i < count; ++i) {
      const PageId page = inactive(type).pop_front();
      const Fate fate = try_to_free(page, tally);
      if (fate != Fate::kFreed) put(page, fate == Fate::kActivated);
      clock_ += fate == Fate::kActivated ? 1 : 0;
    }
    note_cost(type, tally.written, count - tally.freed);
    if (tally.unqueued_dirty == count) cgroup_.flush_all();
    return tally.freed;
  }

  // Being used saves only a program's code from demotion.
  void demote(Type type, std::uint64_t count) {
    cgroup_.finish_writes();
    std::uint64_t spared = 0;
    for (count = std::min(count, active(type).size()); count > 0; --count) {
      const PageId page = active(type).pop_front();
      const bool stays = take_uses(page).as_code;
      if (!stays) folio(page).workingset = true;
      put(page, stays);
      spared += stays ? 1 : 0;
    }
    clock_ += spared;
    if (spared > 0) note_cost(type, 0, spared);
  }

  static constexpr double kRefreshNs = 2e9;

  PageLinks links_{cgroup_.folios.maps()};
  std::array<PageList, kLists> lists_{PageList(links_), PageList(links_), PageList(links_),
                                      PageList(links_)};
  PageMap<Shadow> shadows_{cgroup_.folios.maps()};
  std::uint64_t clock_ = 0;
  PerType costs_{};
  PerType activated_refaults_{};
  PerType refaults_at_last_round_{};
  Statistics seen_;
  double next_refresh_ns_ = kFirstRefreshNs;
};

}  // namespace

const PolicyInfo& classic_info() { return kernel_policy_info<Classic>(); }

}  // namespace pagegrind::mm
