// Counts what happens on Linux's machine, and tells the listener of it.
#pragma once

#include <algorithm>
#include <bit>
#include <optional>

#include "sim/engine/counters.h"
#include "sim/engine/listener.h"
#include "sim/linux/folio.h"
#include "sim/settings/settings.h"

namespace pagegrind::mm {

class Ledger {
 public:
  explicit Ledger(const Settings& settings)
      : unit_(std::clamp(std::max(settings.subpage_size, settings.device.write_unit), kEighth,
                         kPageSize)),
        write_unit_(settings.device.write_unit) {}

  void listen(Listener* listener) { listener_ = listener; }

  Counters counters;

  // The counts end with the kill, though the work under way is finished.
  void kill() {
    counters.oom_killed = true;
    if (!at_kill_) at_kill_ = counters;
    listener_ = nullptr;
  }
  bool is_killed() const { return at_kill_.has_value(); }
  const Counters& totals() const { return at_kill_ ? *at_kill_ : counters; }

  // Ends the warm-up.
  void reset() {
    counters = {.peak = totals().peak, .oom_killed = is_killed()};
    if (at_kill_) at_kill_ = counters;
  }

  void page_was_absent(PageId page, const Folio& folio, bool is_write) {
    const bool is_first = folio.place == Folio::Place::kUnborn;
    ++counters.faults;
    counters.cold_faults += is_first ? 1 : 0;
    counters.write_refaults += is_write && !is_first ? 1 : 0;
    if (listener_ != nullptr) listener_->on_fault(page, is_first);
  }

  // Every fault is counted as minor, until it turns out to be major.
  void fault_is_major() {
    --counters.minor_faults;
    ++counters.major_faults;
    if (listener_ != nullptr) listener_->on_major_fault();
  }

  void dirtied(PageId page) {
    if (listener_ != nullptr) listener_->on_dirty(page);
  }

  void swapped_out(PageId page, Folio& folio) {
    const Bytes bytes = dirty_bytes(folio.dirty);
    ++counters.swap_outs;
    ++counters.dirty_evictions;
    counters.written += bytes;
    counters.written_rounded += write_unit_ * ((bytes + write_unit_ - Bytes{1}) / write_unit_);
    counters.max_page_writes =
        std::max<std::uint64_t>(counters.max_page_writes, ++folio.swap_writes);
    if (listener_ != nullptr) listener_->on_write(page, bytes, false);
  }

  void evicted(PageId page) {
    ++counters.evictions;
    if (listener_ != nullptr) listener_->on_eviction(page);
  }

  void forgotten(PageId page) {
    if (listener_ != nullptr) listener_->on_forget(page);
  }

 private:
  static constexpr Bytes kEighth{1U << kEighthBits};

  // Linux writes whole pages. Only a device that takes less is sent less.
  Bytes dirty_bytes(Eighths dirty) const {
    const auto width = static_cast<int>(unit_ / kEighth);
    Bytes bytes;
    for (unsigned left = dirty; left != 0; left >>= width) {
      if (std::countr_zero(left) < width) bytes += unit_;
    }
    return std::min(bytes, kPageSize);
  }

  Bytes unit_;
  Bytes write_unit_;
  Listener* listener_ = nullptr;
  std::optional<Counters> at_kill_;
};

}  // namespace pagegrind::mm
