#include "sim/trace/pgt/touch_encoder.h"

#include <algorithm>

#include "sim/trace/pgt/wire_writer.h"

namespace pagegrind::pgt {

bool TouchEncoder::encode(std::span<const Touch> touches) {
  if (pages_.size() > kMaxKnownPages) pages_.clear();
  const auto offset_of = [](const Touch& touch) { return touch.address % kTouchPageSize.count; };
  const bool has_offsets = std::ranges::any_of(touches, offset_of);
  for (const Touch& touch : touches) {
    const PageKey key(touch.address, touch.space);
    const auto [entry, is_new] = pages_.try_emplace(key, static_cast<PageIndex>(pages_.size() + 1));
    const PageIndex index = is_new ? kNewPage : entry->second;
    put_byte(kTouchCodes, index_of(touch.kind));
    put_byte(kTouchIndexLow, index);
    put_byte(kTouchIndexMiddle, index >> 8);
    put_byte(kTouchIndexHigh, index >> 16);
    if (is_new) {
      append_varint(columns_[kTouchNewPages], zigzag(key.number - last_new_page_));
      append_varint(columns_[kTouchNewPages], index_of(key.space));
      last_new_page_ = key.number;
    }
    if (touch.is_write()) put_byte(kTouchEighths, touch.dirty_eighths);
    if (has_offsets) append_varint(columns_[kTouchOffsets], offset_of(touch));
  }
  return has_offsets;
}

}  // namespace pagegrind::pgt
