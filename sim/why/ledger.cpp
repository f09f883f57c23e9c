#include "sim/why/ledger.h"

namespace pagegrind::why {

Ledger::Ledger(const TraceHeader& header, const Model& model)
    : book_(header, header.filtered && !(model.is_linux && header.detail >= Detail::kKernel)) {}

void Ledger::on_reference(const Chunk& chunk, std::size_t index) {
  chunk_ = &chunk;
  reference_ = index;
  cause_.reset();
}

void Ledger::on_event(const Event& event) {
  book_.apply(event);
  chunk_ = nullptr;
  event_ = event;
  cause_.reset();
}

Ledger::Account Ledger::account_of_cause() {
  if (cause_) return *cause_;
  const Owner owner =
      chunk_ != nullptr ? book_.owner_of(*chunk_, reference_) : book_.owner_of(event_);
  const auto [entry, is_new] = accounts_.try_emplace(owner, static_cast<Account>(charges_.size()));
  if (is_new) charges_.push_back({owner});
  return cause_.emplace(entry->second);
}

Ledger::Account& Ledger::dirtier_of(PageId page) {
  if (index_of(page) >= dirtiers_.size()) dirtiers_.resize(std::size_t{index_of(page)} + 1);
  return dirtiers_[index_of(page)];
}

void Ledger::on_fault(PageId /*page*/, bool first_touch) {
  tally_of(account_of_cause()) += {.faults = 1, .cold_faults = first_touch ? 1U : 0U};
}

void Ledger::on_major_fault() { ++tally_of(account_of_cause()).major_faults; }

void Ledger::on_dirty(PageId page) {
  // Linux may free the swap slot of a page that is only read. The writer is still to blame.
  const bool is_read = chunk_ != nullptr && !chunk_->references[reference_].is_write();
  if (!is_read || dirtier_of(page) == Account::kNobody) dirtier_of(page) = account_of_cause();
}

void Ledger::on_write(PageId page, Bytes bytes, bool joins_earlier) {
  tally_of(dirtier_of(page)) +=
      {.dirty_evictions = joins_earlier ? 0U : 1U, .written_bytes = bytes};
}

void Ledger::on_forget(PageId page) { dirtier_of(page) = Account::kNobody; }

void Ledger::on_reset() {
  for (Charge& charge : charges_) charge.tally = {};
}

std::vector<Charge> Ledger::charges() const {
  std::vector<Charge> costly = charges_;
  std::erase_if(costly, [](const Charge& charge) { return charge.tally == Tally{}; });
  return costly;
}

}  // namespace pagegrind::why
