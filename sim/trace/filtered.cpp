#include "sim/trace/filtered.h"

#include <absl/container/flat_hash_set.h>

#include <algorithm>

#include "sim/cache/filter.h"
#include "sim/io/console.h"
#include "sim/io/error.h"
#include "sim/trace/pieces.h"
#include "sim/trace/relay.h"

namespace pagegrind {
namespace {

// Each has caches of its own, so a short file could otherwise ask for any amount of memory.
constexpr std::size_t kMaxFilteredSpaces = 1024;

// The caches would count each piece of a store.
class StoreCounter final : public RelayReader {
 public:
  using RelayReader::RelayReader;

  bool read(TraceBlock& block) override {
    if (!RelayReader::read(block)) return false;
    stores_ += count_writes(block.accesses);
    return true;
  }

  TraceSummary summary() const override {
    TraceSummary summary = RelayReader::summary();
    summary.filter = FilterTotals{.stores = stores_};
    return summary;
  }

 private:
  std::uint64_t stores_ = 0;
};

class FilteringReader final : public RelayReader {
 public:
  // In pieces, so that the traffic of one block is bounded however long its accesses are.
  FilteringReader(std::unique_ptr<TraceReader> raw, const CacheGeometry& geometry, std::string name)
      : RelayReader(
            in_pieces(std::make_unique<StoreCounter>(std::move(raw)), geometry.ll.line, 1U << 13)),
        name_(std::move(name)),
        header_(RelayReader::header()),
        filter_(geometry) {
    header_.filtered = true;
    header_.geometry = geometry;
  }

  const TraceHeader& header() const override { return header_; }

  bool read(TraceBlock& block) override {
    if (next_access_ == traffic_.size() && !filter_more()) return false;
    const std::size_t count = std::min(traffic_.size() - next_access_, kMaxBlockAccesses);
    const auto part = std::span(traffic_).subspan(next_access_, count);
    block.accesses.assign(part.begin(), part.end());
    next_access_ += count;
    block.events.clear();
    if (next_access_ == traffic_.size()) block.events.swap(after_traffic_);
    block.instructions = raw_.instructions;
    block.time_ns = raw_.time_ns;
    return true;
  }

  TraceSummary summary() const override {
    TraceSummary summary = RelayReader::summary();
    FilterTotals totals = filter_.totals();
    totals.stores = summary.filter.value_or(totals).stores;
    summary.filter = totals;
    return summary;
  }

 private:
  // One event, or else the accesses of the next block.
  bool filter_more() {
    traffic_.clear();
    next_access_ = 0;
    if (next_event_ < raw_.events.size()) {
      const Event& event = raw_.events[next_event_++];
      filter_.apply(event, traffic_);
      if (event.kind == EventKind::kProcessEnd) spaces_.erase(event.space);
      after_traffic_.push_back(event);
      return true;
    }
    if (!RelayReader::read(raw_)) return false;
    next_event_ = 0;
    count_spaces();
    filter_.access(raw_.accesses, traffic_);
    return true;
  }

  void count_spaces() {
    SpaceId last{kMaxSpaces};
    for (const Access& access : raw_.accesses) {
      if (access.space() != last) spaces_.insert(last = access.space());
    }
    if (spaces_.size() > kMaxFilteredSpaces) {
      throw Error("{}: --filter takes at most {} address spaces at once", name_,
                  grouped(kMaxFilteredSpaces));
    }
  }

  std::string name_;
  TraceHeader header_;
  CacheFilter filter_;
  absl::flat_hash_set<SpaceId> spaces_;
  TraceBlock raw_;
  std::size_t next_event_ = 0;
  std::vector<Access> traffic_;
  std::size_t next_access_ = 0;
  std::vector<Event> after_traffic_;
};

}  // namespace

std::unique_ptr<TraceReader> through_caches(std::unique_ptr<TraceReader> raw,
                                            const CacheGeometry& geometry,
                                            const std::string& name) {
  const TraceHeader& header = raw->header();
  if (header.page_numbers) {
    throw UsageError("{}: --filter needs addresses, and this {} trace holds page numbers", name,
                     header.format);
  }
  if (header.filtered) {
    throw UsageError("{}: --filter is for raw traces, and this {} trace is already cache-filtered",
                     name, header.format);
  }
  return std::make_unique<FilteringReader>(std::move(raw), geometry, name);
}

}  // namespace pagegrind
