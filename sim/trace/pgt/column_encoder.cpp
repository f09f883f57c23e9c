#include "sim/trace/pgt/column_encoder.h"

#include <utility>

#include "sim/trace/pgt/column_filler.h"
#include "sim/trace/pgt/wire_writer.h"

namespace pagegrind::pgt {

BlockLayout ColumnEncoder::encode(std::span<const Access> accesses) {
  if (indexer_.size() > kMaxKnownPages) {
    indexer_ = {};
    pages_.resize(1);
    history_.clear();
  }
  if (accesses.empty()) return {};
  BlockLayout layout{.size = accesses.front().size().count};
  for (const Access& access : accesses) {
    if (access.size().count != layout.size) layout.size = 0;
    layout.has_offsets |= access.address() % kLineBytes != 0;
    writes_ += access.is_write() ? 1 : 0;
  }
  const std::uint64_t steps_before = steps_;
  put_steps(accesses);
  layout.steps = steps_ - steps_before;
  if (layout.has_offsets) {
    ColumnFiller offsets(columns_[kOffsets], accesses.size());
    for (const Access& access : accesses) offsets.put(access.address() % kLineBytes);
  }
  if (layout.size == 0) {
    for (const Access& access : accesses) put_varint(kSizes, access.size().count);
  }
  return layout;
}

[[gnu::flatten]] void ColumnEncoder::put_steps(std::span<const Access> accesses) {
  ColumnFiller codes(columns_[kCodes], accesses.size());
  ColumnFiller lines(columns_[kLines], accesses.size());
  ColumnFiller ages(columns_[kAges], accesses.size());
  IndexFiller indices{std::span(columns_).subspan(kIndexLow), accesses.size()};
  const SetHistory::View history = history_.view();
  std::uint64_t step = steps_;
  for (auto next = accesses.begin(); next != accesses.end(); ++next, ++step) {
    const bool may_be_victim = finds_victims_ && next + 1 != accesses.end();
    const auto age = may_be_victim ? age_of_victim(next[0], next[1]) : std::nullopt;
    if (age) {
      ages.put(*age);
      ++next;
    }
    const Access access = *next;
    const PageIndex known = indexer_.find(PageKey(access));
    const PageIndex index = known != kNewPage ? known : add_page(PageKey(access));
    const std::uint32_t line = (access.address() >> kLineBits) % kLinesInPage;
    const KnownPage before = std::exchange(pages_[index], {step, line});
    const std::uint64_t distance = step - before.last_step;
    const bool is_named = known == kNewPage || distance > kMaxDistance;
    indices.put(known, is_named);
    codes.put(distance * !is_named << kDistanceShift | (age ? kHasVictim : 0) |
              index_of(access.kind()));
    lines.put((line - before.last_line) % kLinesInPage);
    if (finds_victims_) history.push(history.set_of(access.address()), index);
  }
  steps_ = step;
}

// There is none unless the write can be told from the history of the next access's set.
std::optional<std::uint32_t> ColumnEncoder::age_of_victim(const Access& write, const Access& next) {
  const SetHistory::View history = history_.view();
  const Address differing_line_bits = (write.address() ^ next.address()) >> kLineBits;
  if (!write.is_write() || (differing_line_bits & (history.set_mask | (kLinesInPage - 1))) != 0) {
    return {};
  }
  const PageIndex index = indexer_.find(PageKey(write));
  if (index == kNewPage) return {};
  const std::size_t set = history.set_of(next.address());
  for (std::uint32_t age = 0; age < SetHistory::kDepth; ++age) {
    if (history.page(set, age) == index) return age;
  }
  return {};
}

[[gnu::noinline]] PageIndex ColumnEncoder::add_page(PageKey key) {
  put_varint(kNewPages, zigzag(key.number - last_new_page_));
  put_varint(kNewSpaces, index_of(key.space));
  last_new_page_ = key.number;
  pages_.emplace_back();
  return indexer_.add(key);
}

void ColumnEncoder::put_varint(Column column, std::uint64_t value) {
  append_varint(columns_[column], value);
}

}  // namespace pagegrind::pgt
