#include "sim/trace/pgt/touch_decoder.h"

#include "sim/io/error.h"
#include "sim/trace/pgt/wire_reader.h"

namespace pagegrind::pgt {

void TouchDecoder::decode(const BlockLayout& layout, std::vector<Touch>& touches) {
  if (pages_.size() > kMaxKnownPages) pages_.clear();
  const Octets codes = take_octets(columns_[kTouchCodes], layout.touches);
  const Octets low = take_octets(columns_[kTouchIndexLow], codes.size());
  const Octets middle = take_octets(columns_[kTouchIndexMiddle], codes.size());
  const Octets high = take_octets(columns_[kTouchIndexHigh], codes.size());
  for (std::size_t i = 0; i < codes.size(); ++i) {
    const PageIndex index = low[i] | middle[i] << 8 | high[i] << 16;
    if (index > pages_.size()) throw Error("a touch names a page that has not appeared");
    if (codes[i] >= kKindMask) throw Error("a touch is of no known kind");
    if (index == kNewPage) {
      last_new_page_ += unzigzag(take_varint(columns_[kTouchNewPages]));
      const std::uint64_t space = take_varint(columns_[kTouchNewPages]);
      if (space >= kMaxSpaces || last_new_page_ > UINT64_MAX >> kPageBits) {
        throw Error("a new page has an impossible address or space");
      }
      pages_.push_back({last_new_page_ << kPageBits, static_cast<SpaceId>(space)});
    }
    Touch& touch = touches.emplace_back(index == kNewPage ? pages_.back() : pages_[index - 1]);
    touch.kind = static_cast<AccessKind>(codes[i]);
    if (touch.is_write()) touch.dirty_eighths = take_octet(columns_[kTouchEighths]);
    if (touch.is_write() && touch.dirty_eighths == 0) throw Error("a write dirties nothing");
    if (!layout.has_touch_offsets) continue;
    const std::uint64_t offset = take_varint(columns_[kTouchOffsets]);
    if (offset >= kTouchPageSize.count) throw Error("a touch lies beyond its page");
    touch.address += offset;
  }
}

}  // namespace pagegrind::pgt
