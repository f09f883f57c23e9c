// CLOCK: FIFO, but a page that was referenced since the hand last passed gets a second chance.
// Amortised constant time.

#include "sim/policy/parts/hit_records.h"
#include "sim/policy/parts/page_queue.h"
#include "sim/policy/policy.h"

namespace pagegrind {

class Clock : public Policy {
 public:
  static constexpr Parameter kInitialBit{
      .name = "initial-bit",
      .help = "a new page's reference bit: 1 as in hardware, 0 as in cache libraries",
      .type = ParameterType::kCount,
      .preset = "1",
      .max = 1};
  static constexpr std::array kParameters{kInitialBit};
  static constexpr About kAbout{
      .name = "clock",
      .idea = "Sweep a ring of pages, sparing those referenced since the last sweep",
      .citation = "Corbato 1968",
      .parameters = kParameters};

  explicit Clock(const Context& context)
      : Policy(context), initial_bit_(context.arguments.count(kInitialBit) == 1) {}

  void on_hit(Reference reference) { referenced_.set(reference.page); }
  ReferenceBits& hit_record() { return referenced_; }

  void on_load(Reference reference) {
    initial_bit_ ? referenced_.set(reference.page) : referenced_.clear(reference.page);
    clock_.push_back(reference.page);
  }

  PageId evict(Reference /*incoming*/) {
    for (;;) {
      const PageId page = clock_.pop_front();
      if (!referenced_.take(page)) return page;
      clock_.push_back(page);
    }
  }

  void on_unmap(PageId page) {
    if (memory().is_resident(page)) clock_.remove(page);
  }

 private:
  bool initial_bit_;
  PageQueue clock_{maps()};
  ReferenceBits referenced_{maps()};
};

template const PolicyInfo& policy_info<Clock>();

}  // namespace pagegrind
