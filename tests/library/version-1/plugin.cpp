// A plug-in for 1.0.0, which uses all that its manual offered to a policy.

#include <pagegrind/policy.h>

namespace pagegrind {

class TwoLists : public Policy {
 public:
  static constexpr Parameter kWindow{.name = "window", .help = "", .preset = "0.5", .max = 1};
  static constexpr Parameter kMode{
      .name = "mode", .help = "", .type = ParameterType::kWord, .preset = "a", .words = "a|b"};
  static constexpr Parameter kSize{
      .name = "size", .help = "", .type = ParameterType::kSize, .preset = "1K"};
  static constexpr std::array kParameters{kWindow, kMode, kSize, kRatio};
  static constexpr About kAbout{.name = "two-lists", .idea = "", .parameters = kParameters};

  explicit TwoLists(const Context& context)
      : Policy(context),
        window_(frames_in(context, kWindow)),
        chance_(context.arguments.is(kMode, "a") ? context.arguments.real(kWindow) : 0),
        little_(context.arguments.size(kSize) / context.settings.subpage_size),
        ratio_(write_read_ratio(context)),
        random_(context.settings.seed) {}

  void on_fault(Reference /*reference*/) { ++faults_; }
  void on_load(Reference reference) { fresh_.push_back(reference.page); }
  void on_hit(Reference reference) {
    if (random_.chance(chance_) && fresh_.erase(reference.page)) used_.push_front(reference.page);
    if (used_.contains(reference.page)) used_.move_to_back(reference.page);
  }
  PageId evict(Reference /*incoming*/) {
    const PageId cheap = fresh_.take_first(window_, [&](PageId page) {
      return !memory().is_dirty(page) || memory().dirty_subpages(page) < little_;
    });
    if (cheap != kNoPage) return cheap;
    if (used_.size() < frames().count / 2) return fresh_.pop_front();
    if (random_.below(ratio_) == 0) used_.rotate();
    return used_.pop_front();
  }
  void on_unmap(PageId page) {
    if (memory().is_resident(page) && !fresh_.erase(page)) used_.remove(page);
  }
  State state() const { return {{"faults", faults_}}; }

 private:
  std::uint64_t window_;
  double chance_;
  std::uint64_t little_;
  std::uint64_t ratio_;
  RandomSource random_;
  double faults_ = 0;
  PageLinks links_{maps()};
  ScanQueue fresh_{links_};
  PageList used_{links_};
};

class Coldest : public Policy {
 public:
  static constexpr About kAbout{.name = "coldest", .idea = ""};
  static constexpr Foresight kForesight = Foresight::kNextUse;

  using Policy::Policy;

  void foresee(Tick next_use) { next_use_ = next_use; }
  void on_hit(Reference reference) {
    heap_.set(reference.page, {kNever - next_use_, index_of(memory().frame_of(reference.page))});
  }
  void on_load(Reference reference) { on_hit(reference); }
  PageId evict(Reference /*incoming*/) { return heap_.pop(); }
  void on_unmap(PageId page) { heap_.erase(page); }

 private:
  Tick next_use_ = 0;
  PageHeap<std::pair<Tick, std::uint32_t>> heap_{maps()};
};

class DramFirst : public HybridPolicy {
 public:
  static constexpr std::array kParameters{FrameFiller::kFill};
  static constexpr About kAbout{.name = "dram-first", .idea = "", .parameters = kParameters};

  explicit DramFirst(const HybridContext& context) : HybridPolicy(context), filler_(context) {}

  void on_hit(Reference reference) {
    if (++hits_[reference.page] < 2 || memory().tier_of(reference.page) == Tier::kDram) return;
    if (memory().has_free(Tier::kDram)) return memory().migrate(reference.page);
    PageId partner = queue_.front();
    while (memory().tier_of(partner) != Tier::kDram) partner = queue_.after(partner);
    memory().exchange(reference.page, partner);
  }
  Tier make_room(Reference /*reference*/) {
    if (memory().is_full()) memory().evict(queue_.pop_front());
    return filler_.choose();
  }
  void on_load(Reference reference) {
    hits_[reference.page] = 0;
    queue_.push_back(reference.page);
  }
  void on_unmap(PageId page) { queue_.remove(page); }

 private:
  FrameFiller filler_;
  PageMap<int> hits_{maps()};
  PageLinks links_{maps()};
  PageList queue_{links_};
};

PAGEGRIND_PLUGIN(TwoLists, Coldest, DramFirst);

}  // namespace pagegrind
