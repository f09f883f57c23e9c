// An ordinary policy expects a fixed number of frames, and to be asked for one victim when all of
// them are full. A cgroup also holds pages that no policy may take: page tables, locked pages, and
// anonymous ones where there is no swap. So the policy is given the limit less a reserve for those.
// When the reserve no longer fits, a new instance of the policy takes over with another number of
// frames, and is shown the resident pages in the order of their last use.

#include "sim/linux/stand_in.h"

#include <algorithm>
#include <bit>
#include <optional>
#include <utility>

#include "sim/engine/frame_pool.h"
#include "sim/linux/cgroup.h"

namespace pagegrind::mm {
namespace {

class StandIn final : public Reclaimer {
 public:
  StandIn(Cgroup& cgroup, const Setup& setup, PolicyMaker maker)
      : cgroup_(cgroup),
        settings_(setup.settings),
        arguments_(setup.arguments),
        footprint_(setup.footprint),
        maker_(std::move(maker)),
        subpage_shift_(std::countr_zero(settings_.subpage_size.count)),
        // About what the kernel's own batches of reclaim leave free.
        slack_(std::min(cgroup.limit.count / 256 + 24, cgroup.limit.count / 8)),
        last_use_(cgroup.folios.maps()) {
    start_policy();
  }

  void add(PageId page, Arrival arrival) override {
    if (cgroup_.folios[page].is_swap_backed() && !cgroup_.model.has_swap) return;
    // The page is charged already, and so counts as pinned until the policy has it.
    if (!now_->free.has_free() && fitting_frames() > now_->frames + Frames{2 * slack_.count + 1}) {
      start_policy();
    }
    last_use_[page] = ++uses_;
    load(page, arrival.stored);
  }

  void remove(PageId page) override { forget(page); }

  void forget(PageId page) override {
    if (!now_->memory.knows(page) || !std::exchange(now_->is_known[page], false)) return;
    now_->policy->on_unmap(page);
    if (now_->memory.is_resident(page)) now_->free.give_back(now_->memory.frame_of(page));
    now_->memory.forget(page);
  }

  void reclaim() override {
    if (held() > Pages{1}) return start_policy();
    // With one frame left, the policy has nothing to choose.
    for (const PageId page : held_pages()) {
      forget(page);
      cgroup_.evict_at_once(page);
    }
  }

  bool wants_hits() const override { return true; }

  void on_hit(PageId page, Eighths stored) override {
    if (!now_->memory.knows(page) || !now_->memory.is_resident(page)) return;
    last_use_[page] = ++uses_;
    dirty(page, stored);
    now_->policy->on_hit(reference_to(page, stored));
  }

  State state() const override { return now_->policy->state(); }

 private:
  struct Instance {
    Instance(const Settings& settings, Frames size)
        : frames(size), memory(maps, settings), free(FrameId{0}, size) {}

    Frames frames;
    PageMaps maps;
    Memory memory;
    FramePool free;
    PageMap<bool> is_known{maps};
    std::unique_ptr<RunTimePolicy> policy;
  };

  Pages held() const { return Pages{now_ ? (now_->frames - now_->free.free()).count : 0}; }

  // One frame stays free for a page that has come before its victim has left.
  Frames fitting_frames() const {
    const Pages reserve = cgroup_.charged() - held() + slack_ + Pages{1};
    return Frames{reserve < cgroup_.limit ? (cgroup_.limit - reserve).count : 1};
  }

  const std::vector<PageId>& held_pages() {
    held_pages_.clear();
    for (std::uint32_t i = 0; now_ && now_->memory.knows(PageId{i}); ++i) {
      if (now_->memory.is_resident(PageId{i})) held_pages_.push_back(PageId{i});
    }
    std::ranges::sort(held_pages_, {}, [&](PageId page) { return last_use_[page]; });
    return held_pages_;
  }

  void start_policy() {
    const Frames frames = fitting_frames();
    const std::vector<PageId>& inherited = held_pages();
    now_.emplace(settings_, frames);
    now_->policy = maker_({{settings_, arguments_, frames, footprint_}, now_->memory, now_->maps});
    for (const PageId page : inherited) load(page, cgroup_.folios[page].dirty);
  }

  Reference reference_to(PageId page, Eighths stored) const {
    if (stored == 0) return {page};
    const unsigned first = static_cast<unsigned>(std::countr_zero(stored)) << kEighthBits;
    const unsigned last = (static_cast<unsigned>(std::bit_width(stored)) << kEighthBits) - 1;
    return {page, static_cast<std::uint16_t>(first >> subpage_shift_),
            static_cast<std::uint16_t>((last >> subpage_shift_) + 1)};
  }

  void dirty(PageId page, Eighths stored) {
    for (unsigned left = stored; left != 0; left &= left - 1) {
      now_->memory.touch(reference_to(page, static_cast<Eighths>(left & -left)));
    }
  }

  void load(PageId page, Eighths stored) {
    now_->maps.cover(cgroup_.folios.extent());
    const Reference reference = reference_to(page, stored);
    now_->is_known[page] = true;
    now_->policy->on_fault(reference);
    const PageId victim = now_->free.has_free() ? kNoPage : now_->policy->evict(reference);
    now_->memory.load({page}, victim == kNoPage ? now_->free.take() : now_->memory.evict(victim));
    dirty(page, stored);
    now_->policy->on_load(reference);
    if (victim != kNoPage) cgroup_.evict_at_once(victim);
  }

  Cgroup& cgroup_;
  Settings settings_;
  Arguments arguments_;
  Pages footprint_;
  PolicyMaker maker_;
  int subpage_shift_;
  Pages slack_;
  PageMap<std::uint64_t> last_use_;
  std::uint64_t uses_ = 0;
  std::optional<Instance> now_;
  std::vector<PageId> held_pages_;
};

}  // namespace

std::unique_ptr<Reclaimer> make_stand_in(Cgroup& cgroup, const Setup& setup, PolicyMaker maker) {
  return std::make_unique<StandIn>(cgroup, setup, std::move(maker));
}

}  // namespace pagegrind::mm
