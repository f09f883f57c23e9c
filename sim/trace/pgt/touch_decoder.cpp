#include "sim/trace/pgt/touch_decoder.h"

#include "sim/io/error.h"
#include "sim/trace/pgt/wire_reader.h"

namespace pagegrind::pgt {

void TouchDecoder::decode(const BlockLayout& layout, std::span<const Access> accesses,
                          std::vector<Touch>& touches) {
  if (pages_.size() > kMaxKnownPages) pages_.clear();
  const Octets codes = take_octets(columns_[kTouchCodes], layout.touches);
  touches.resize(codes.size());
  for (std::size_t i = 0; i < codes.size(); ++i) {
    const std::uint32_t source = codes[i] >> kTouchSourceShift;
    if (source > i && source < kNoGap) throw Error("a touch refers to one before its block");
    if ((codes[i] & kKindMask) == kKindMask) throw Error("a touch is of no known kind");
    const Touch page = source == kNamedTouch ? take_named_page()
                       : source < kNoGap     ? touches[i - source]
                                             : take_page_of_access(source, accesses);
    Touch& touch = touches[i];
    touch = {page.address, page.space, static_cast<AccessKind>(codes[i] & kKindMask)};
    if (!touch.is_write()) continue;
    touch.dirty_eighths = take_octet(columns_[kTouchEighths]);
    if (touch.dirty_eighths == 0) throw Error("a write dirties nothing");
  }
  if (!layout.has_touch_offsets) return;
  for (Touch& touch : touches) {
    const std::uint64_t offset = take_varint(columns_[kTouchOffsets]);
    if (offset >= kTouchPageSize.count) throw Error("a touch lies beyond its page");
    touch.address += offset;
  }
}

inline Touch TouchDecoder::take_page_of_access(std::uint32_t source,
                                               std::span<const Access>& rest) {
  const std::uint64_t gap =
      source == kLongGap ? take_varint(columns_[kTouchGaps]) : source - kNoGap;
  if (gap >= rest.size()) throw Error("a touch refers to an access beyond its block");
  const Access& access = rest[gap];
  rest = rest.subspan(gap + 1);
  return {access.address() & -kTouchPageSize.count, access.space()};
}

inline Touch TouchDecoder::take_named_page() {
  const PageIndex index = take_octet(columns_[kTouchIndexLow]) |
                          take_octet(columns_[kTouchIndexMiddle]) << 8 |
                          take_octet(columns_[kTouchIndexHigh]) << 16;
  if (index > pages_.size()) throw Error("a touch names a page that has not appeared");
  if (index != kNewPage) return pages_[index - 1];
  last_new_page_ += unzigzag(take_varint(columns_[kTouchNewPages]));
  const std::uint64_t space = take_varint(columns_[kTouchNewPages]);
  if (space >= kMaxSpaces || last_new_page_ > UINT64_MAX >> kPageBits) {
    throw Error("a new page has an impossible address or space");
  }
  return pages_.emplace_back(Touch{last_new_page_ << kPageBits, static_cast<SpaceId>(space)});
}

}  // namespace pagegrind::pgt
