#include "sim/trace/pgt/touch_encoder.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "sim/trace/pgt/column_filler.h"
#include "sim/trace/pgt/wire_writer.h"

namespace pagegrind::pgt {
namespace {

PageKey key_of_touch(const Touch& touch) { return {touch.address, touch.space}; }

// Most touches also missed the caches, so their pages are among the block's fills, in the same
// order. This finds those fills. A wrong guess makes the trace longer, but never wrong.
class FillMatcher {
 public:
  explicit FillMatcher(std::span<const Access> accesses) : rest_(accesses) {}

  // How many accesses lie between the last match and the fill of the first of these touches.
  std::optional<std::size_t> match(std::span<const Touch> touches) {
    if (rest_.empty()) return {};
    // After several failures it may have fallen behind.
    const std::size_t reach = ++tries_ % 4 == 0 ? std::min(tries_ * kNear, kFar) : kNear;
    const auto gap = find(touches.front(), 0, reach);
    if (!gap || (*gap > kTooNearToDoubt && !is_borne_out(*gap, touches))) return {};
    rest_ = rest_.subspan(*gap + 1);
    tries_ = 0;
    return gap;
  }

 private:
  static constexpr std::size_t kTooNearToDoubt = 4;
  static constexpr std::size_t kNear = kLongGap - kNoGap;
  static constexpr std::size_t kFar = 2048;
  static constexpr std::size_t kWitnesses = 6;

  std::optional<std::size_t> find(const Touch& touch, std::size_t first, std::size_t end) const {
    for (std::size_t i = first; i < std::min(end, rest_.size()); ++i) {
      if (PageKey(rest_[i]) == key_of_touch(touch) && !rest_[i].is_write()) return i;
    }
    return {};
  }

  // A touch that hit the caches can match a later fill of its page, and skip those of other
  // touches.
  bool is_borne_out(std::size_t gap, std::span<const Touch> touches) const {
    int votes = 0;
    for (std::size_t i = 1; i < touches.size() && i <= kWitnesses; ++i) {
      if (key_of_touch(touches[i]) == key_of_touch(touches[i - 1])) continue;
      if (const auto fill = find(touches[i], gap - std::min(gap, kNear), gap + kNear)) {
        votes += *fill > gap ? 1 : -1;
      }
    }
    return votes >= (gap < kNear ? 0 : 2);
  }

  std::span<const Access> rest_;
  std::size_t tries_ = 0;  // since the last match
};

}  // namespace

[[gnu::flatten]] bool TouchEncoder::encode(std::span<const Touch> touches,
                                           std::span<const Access> accesses) {
  if (indexer_.size() > kMaxKnownPages) indexer_ = {};
  const auto offset_of = [](const Touch& touch) { return touch.address % kTouchPageSize.count; };
  const bool has_offsets = std::ranges::any_of(touches, offset_of);
  ColumnFiller codes(columns_[kTouchCodes], touches.size());
  ColumnFiller eighths(columns_[kTouchEighths], touches.size());
  IndexFiller indices{std::span(columns_).subspan(kTouchIndexLow), touches.size()};
  const auto put_name = [&](PageKey key) {
    const PageIndex index = indexer_.find(key);
    if (index == kNewPage) add_page(key);
    indices.put(index);
    return kNamedTouch;
  };
  FillMatcher fills(accesses);
  std::array<std::uint32_t, 256> latest{};  // by the low bits of a page's number
  for (std::uint32_t i = 0; i < touches.size(); ++i) {
    const Touch& touch = touches[i];
    const PageKey key = key_of_touch(touch);
    std::uint32_t source = i - std::exchange(latest[key.number % latest.size()], i);
    if (source == 0 || source > kMaxTouchDistance || key_of_touch(touches[i - source]) != key) {
      const auto gap = fills.match(touches.subspan(i));
      source = gap ? put_gap(*gap) : put_name(key);
    }
    codes.put(source << kTouchSourceShift | index_of(touch.kind));
    eighths.put(touch.dirty_eighths, touch.is_write());
    if (has_offsets) append_varint(columns_[kTouchOffsets], offset_of(touch));
  }
  return has_offsets;
}

std::uint32_t TouchEncoder::put_gap(std::size_t gap) {
  if (kNoGap + gap < kLongGap) return static_cast<std::uint32_t>(kNoGap + gap);
  append_varint(columns_[kTouchGaps], gap);
  return kLongGap;
}

[[gnu::noinline]] void TouchEncoder::add_page(PageKey key) {
  indexer_.add(key);
  append_varint(columns_[kTouchNewPages], zigzag(key.number - last_new_page_));
  append_varint(columns_[kTouchNewPages], index_of(key.space));
  last_new_page_ = key.number;
}

}  // namespace pagegrind::pgt
