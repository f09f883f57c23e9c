#include "sim/cache/touch_filter.h"

#include <algorithm>

namespace pagegrind {
namespace {

constexpr std::uint32_t kEpochsRemembered = 2;
constexpr std::uint64_t kLongestEpoch = 1U << 19;  // in instructions
constexpr std::uint32_t kForever = UINT32_MAX;

// In pages. What is remembered must stay well below any memory that the program could run in, and
// within the size of a TLB.
std::uint64_t epoch_length(std::uint64_t pages_seen) {
  return std::clamp<std::uint64_t>(pages_seen / 4, 128, 1024) / kEpochsRemembered;
}

std::uint8_t eighths_of(Address address, Address last) {
  return static_cast<std::uint8_t>((2U << (last >> kEighthBits) % 8) -
                                   (1U << (address >> kEighthBits) % 8));
}

// An instruction that changes memory reads it first, but to the MMU that is one store.
bool is_part_of_store(std::span<const Access> rest) {
  const Access& read = rest.front();
  const auto next = std::ranges::find_if(rest, [&](const Access& other) { return other != read; });
  return next != rest.end() && *next == Access(AccessKind::kWrite, read.address(), read.size());
}

}  // namespace

TouchFilter::TouchFilter(std::vector<Touch>& touches, bool with_offsets)
    : touches_(touches),
      address_mask_(with_offsets ? UINT64_MAX : -kTouchPageSize.count),
      left_in_epoch_(epoch_length(0)) {}

TouchFilter::Shortcut TouchFilter::find_leaf(std::uint64_t number) {
  std::unique_ptr<Leaf>& leaf = leaves_[number];
  if (!leaf) leaf = std::make_unique<Leaf>();
  return {number, leaf.get()};
}

void TouchFilter::use(std::span<const Access> accesses) {
  for (; !accesses.empty(); accesses = accesses.subspan(1)) {
    const Access& access = accesses.front();
    if (access.kind() == AccessKind::kRead && is_part_of_store(accesses)) continue;
    for_each_page(access, [&](Address first, Address last) { use(access.kind(), first, last); });
  }
}

void TouchFilter::store(Page& page, Address address, Address last) {
  const std::uint8_t eighths = eighths_of(address, last);
  if (page.stored_until > epoch_) {
    if ((eighths & ~page.dirty_eighths) == 0) return;
    page.dirty_eighths |= eighths;
    if (const std::uint32_t age = serial_ - page.last_write; age <= serial_ - sealed_) {
      touches_[touches_.size() - age].dirty_eighths |= eighths;
      return;
    }
  } else {
    page.dirty_eighths = eighths;
  }
  page.last_write = serial_;
  add_touch(page, {address, {}, AccessKind::kWrite, eighths});
  page.stored_until = page.used_until;
}

void TouchFilter::add_touch(Page& page, Touch touch) {
  touch.address &= address_mask_;
  touches_.push_back(touch);
  ++serial_;
  if (page.used_until > epoch_) return;
  pages_seen_ += page.used_until == 0 ? 1 : 0;
  page.used_until = epoch_ + kEpochsRemembered;
  if (--left_in_epoch_ == 0) end_epochs(1);
}

void TouchFilter::apply(const Event& event) {
  switch (event.kind) {
    case EventKind::kMove:
      forget(event.destination, event.length);
      [[fallthrough]];
    case EventKind::kUnmap:
    case EventKind::kMap:
    case EventKind::kProtect:
    case EventKind::kAdvise:
      return forget(event.address, event.length);
    case EventKind::kFileRead:
    case EventKind::kFileWrite:
      return pass(event.length / kTouchPageSize);
    // These protect pages from writing, or take them away, wherever they are mapped.
    case EventKind::kFork:
    case EventKind::kSync:
    case EventKind::kTruncate:
    case EventKind::kFileAdvise:
      return forget_all();
    default:
      return;
  }
}

void TouchFilter::pass(std::uint64_t pages) {
  if (pages < left_in_epoch_) {
    left_in_epoch_ -= pages;
    return;
  }
  const std::uint64_t epochs = 1 + (pages - left_in_epoch_) / epoch_length(pages_seen_);
  end_epochs(static_cast<std::uint32_t>(std::min<std::uint64_t>(epochs, kEpochsRemembered)));
}

void TouchFilter::pass_instructions(std::uint64_t instructions) {
  instructions_in_epoch_ += instructions;
  if (instructions_in_epoch_ >= kLongestEpoch) end_epochs(1);
}

void TouchFilter::end_epochs(std::uint32_t count) {
  instructions_in_epoch_ = 0;
  epoch_ += count;
  left_in_epoch_ = epoch_length(pages_seen_);
}

void TouchFilter::forget(Address address, Bytes length) {
  constexpr Bytes kQuickerThanAll{1U << 22};
  if (length > kQuickerThanAll) return forget_all();
  bool was_recent = false;
  for (Address offset = 0; offset < length.count; offset += kTouchPageSize.count) {
    Page& page = page_at((address + offset) >> kTouchPageBits);
    if (page.used_until <= epoch_ || page.used_until == kForever) continue;
    page.used_until = page.stored_until = epoch_;
    was_recent = true;
  }
  if (was_recent) end_epochs(1);
}

void TouchFilter::ignore(Address address, Bytes length) {
  for (Address offset = 0; offset < length.count; offset += kTouchPageSize.count) {
    page_at((address + offset) >> kTouchPageBits) = {kForever, kForever, 0, UINT8_MAX};
  }
}

void TouchFilter::forget_all() { end_epochs(kEpochsRemembered); }

}  // namespace pagegrind
