// Measures how well data uses its pages, by listening to the papers' machine. That machine is fed
// every line that misses the caches, where Linux's sees only which pages were touched.
#pragma once

#include <map>
#include <vector>

#include "sim/engine/listener.h"
#include "sim/settings/settings.h"
#include "sim/why/address_book.h"
#include "sim/why/explanation.h"

namespace pagegrind::why {

class UseMeter final : public Listener {
 public:
  // What the simulation must run under.
  static SettingsText settings_for(const TraceHeader& header);

  explicit UseMeter(const TraceHeader& header);

  void on_reference(const Chunk& chunk, std::size_t index) override;
  void on_event(const Event& event) override { book_.apply(event); }
  void on_fault(PageId id, bool first_touch) override;
  void on_eviction(PageId id) override;
  void on_forget(PageId id) override;

  // Adds the findings to the explanation of the same trace.
  void finish(Explanation& explanation);

 private:
  struct Page {
    DataUse* data = nullptr;  // that it last came in for
    std::uint64_t lines = 0;  // used since then, a bit for each 64 bytes
    bool has_refaulted = false;
    bool is_resident = false;
  };

  std::uint64_t lines_of_reference() const;
  static void end_stay(Page& page);

  AddressBook book_;
  bool after_caches_;
  Bytes line_size_;
  std::map<DataId, DataUse> uses_;
  std::vector<Page> pages_;
  const Chunk* chunk_ = nullptr;
  std::size_t reference_ = 0;
};

}  // namespace pagegrind::why
