// Charges each fault to the access that took it, and each write to swap to the access that dirtied
// the page.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <vector>

#include "sim/engine/listener.h"
#include "sim/why/address_book.h"
#include "sim/why/explanation.h"

namespace pagegrind::why {

class Ledger final : public Listener {
 public:
  Ledger(const TraceHeader& header, const Model& model);

  void on_reference(const Chunk& chunk, std::size_t index) override;
  void on_event(const Event& event) override;
  void on_fault(PageId page, bool first_touch) override;
  void on_major_fault() override;
  void on_dirty(PageId page) override;
  void on_write(PageId page, Bytes bytes, bool joins_earlier) override;
  void on_forget(PageId page) override;
  void on_reset() override;

  // Those that have cost anything.
  std::vector<Charge> charges() const;
  const std::vector<Label>& labels() const { return book_.labels(); }

 private:
  // An index into charges_. The first stands for nobody.
  enum class Account : std::uint32_t { kNobody };

  // Most references cost nothing, so their owner is looked up only when it is needed.
  Account account_of_cause();
  Account& dirtier_of(PageId page);
  Tally& tally_of(Account account) { return charges_[index_of(account)].tally; }

  AddressBook book_;
  std::vector<Charge> charges_{Charge{}};
  absl::flat_hash_map<Owner, Account> accounts_;
  std::vector<Account> dirtiers_;  // by page

  // The latest cause: a reference if there is a chunk, or else the event.
  const Chunk* chunk_ = nullptr;
  std::size_t reference_ = 0;
  Event event_;
  std::optional<Account> cause_;
};

}  // namespace pagegrind::why
