// Least recently used. Constant time, but it acts on every hit, which a kernel cannot.

#include "sim/policy/parts/hit_records.h"
#include "sim/policy/policy.h"

namespace pagegrind {

class Lru : public Policy {
 public:
  static constexpr About kAbout{.name = "lru",
                                .idea = "Evict the page that was used longest ago",
                                .citation = "Mattson, Gecsei, Slutz and Traiger 1970"};

  using Policy::Policy;

  void on_hit(Reference reference) { recency_.note(reference.page); }
  void on_load(Reference reference) { recency_.note(reference.page); }
  PageId evict(Reference /*incoming*/) {
    return recency_.pass_oldest([](PageId /*page*/) { return true; });
  }
  void on_unmap(PageId page) { recency_.forget(page); }
  RecencyOrder& hit_record() { return recency_; }

 private:
  RecencyOrder recency_{maps()};
};

template const PolicyInfo& policy_info<Lru>();

}  // namespace pagegrind
