// Evicts from a frame drawn at random. Constant time.

#include "sim/base/random.h"

#include <vector>

#include "sim/policy/parts/hit_records.h"
#include "sim/policy/policy.h"

namespace pagegrind {

class Random : public Policy {
 public:
  static constexpr About kAbout{.name = "random",
                                .idea = "Evict a page drawn at random, following --seed",
                                .citation = "Belady 1966"};

  explicit Random(const Context& context) : Policy(context), random_(context.settings.seed) {}

  void on_load(Reference reference) {
    const std::size_t frame = index_of(memory().frame_of(reference.page));
    if (frame == page_in_frame_.size()) page_in_frame_.emplace_back();  // frames fill in order
    page_in_frame_[frame] = reference.page;
  }

  PageId evict(Reference /*incoming*/) { return page_in_frame_[random_.below(frames().count)]; }

  // Its frame is filled again before the next eviction.
  void on_unmap(PageId /*page*/) {}
  NoHitRecord& hit_record() { return hits_; }

 private:
  RandomSource random_;
  std::vector<PageId> page_in_frame_;
  NoHitRecord hits_;
};

template const PolicyInfo& policy_info<Random>();

}  // namespace pagegrind
