#include "sim/trace/pgt/column_encoder.h"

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
  for (std::size_t i = 0; i < accesses.size(); ++i, ++layout.steps) {
    const bool has_victim =
        finds_victims_ && i + 1 < accesses.size() && put_victim(accesses[i], accesses[i + 1]);
    if (has_victim) ++i;
    put_step(accesses[i], has_victim);
  }
  if (layout.has_offsets) {
    for (const Access& access : accesses) put_byte(kOffsets, access.address() % kLineBytes);
  }
  if (layout.size == 0) {
    for (const Access& access : accesses) put_varint(kSizes, access.size().count);
  }
  return layout;
}

// False unless the write can be told from the history of the next access's set.
bool ColumnEncoder::put_victim(const Access& write, const Access& next) {
  const SetHistory::View history = history_.view();
  const Address differing_line_bits = (write.address() ^ next.address()) >> kLineBits;
  if (!write.is_write() || (differing_line_bits & (history.set_mask | (kLinesInPage - 1))) != 0) {
    return false;
  }
  const PageIndex index = indexer_.find(PageKey(write));
  if (index == kNewPage) return false;
  const std::size_t set = history.set_of(next.address());
  for (std::uint32_t age = 0; age < SetHistory::kDepth; ++age) {
    if (history.page(set, age) == index) {
      put_byte(kAges, age);
      return true;
    }
  }
  return false;
}

inline void ColumnEncoder::put_step(const Access& access, bool has_victim) {
  const PageKey key(access);
  const PageIndex known = indexer_.find(key);
  const PageIndex index = known != kNewPage ? known : add_page(key);
  KnownPage& page = pages_[index];
  std::uint64_t distance = steps_ - page.last_step;
  if (known == kNewPage || distance > kMaxDistance) {
    put_index(known);
    distance = 0;
  }
  const std::uint32_t line = (access.address() >> kLineBits) % kLinesInPage;
  put_byte(kCodes,
           distance << kDistanceShift | (has_victim ? kHasVictim : 0) | index_of(access.kind()));
  put_byte(kLines, (line - page.last_line) % kLinesInPage);
  page.last_line = line;
  page.last_step = steps_++;
  const SetHistory::View history = history_.view();
  history.push(history.set_of(access.address()), index);
}

PageIndex ColumnEncoder::add_page(PageKey key) {
  put_varint(kNewPages, zigzag(key.number - last_new_page_));
  put_varint(kNewSpaces, index_of(key.space));
  last_new_page_ = key.number;
  pages_.emplace_back();
  return indexer_.add(key);
}

inline void ColumnEncoder::put_index(PageIndex index) {
  put_byte(kIndexLow, index);
  put_byte(kIndexMiddle, index >> 8);
  put_byte(kIndexHigh, index >> 16);
}

void ColumnEncoder::put_varint(Column column, std::uint64_t value) {
  append_varint(columns_[column], value);
}

}  // namespace pagegrind::pgt
