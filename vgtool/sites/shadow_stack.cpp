#include "vgtool/sites/shadow_stack.h"

#include <span>

namespace pagegrind::tool {
namespace {

// Tail calls take no stack, so a chain of them may have no end.
constexpr int kMaxTailCalls = 4;
// A deeper stack loses its middle. That is recursion, which a site leaves out in any case.
constexpr std::size_t kMaxDepth = 1U << 16;
constexpr std::ptrdiff_t kKeptAtEachEnd = kMaxDepth / 4;

}  // namespace

void ShadowStack::tail_call(Code code, Address target, Address sp) {
  if (sp != at(top_).sp && at(top_).target != kHandler) return;  // the function still has a frame
  int earlier = 0;
  for (Top top = top_; top != kRoot && at(top).sp == sp; top = at(top).below) ++earlier;
  if (earlier > kMaxTailCalls) top_ = at(top_).below;
  push({code, target, sp});
}

void ShadowStack::enter_handler(Code interrupted, Address sp) { push({interrupted, kHandler, sp}); }

// That stack may lie above the thread's own, so its pointer must not end the interrupted calls.
void ShadowStack::enter_handler(Code interrupted, Address alternate_start,
                                std::uint64_t alternate_size) {
  if (alternate_size_ != 0) leave_alternate_stack();
  push({interrupted, kHandler, kNever});
  alternate_start_ = alternate_start;
  alternate_size_ = alternate_size;
}

void ShadowStack::leave_handler() {
  Top top = top_;
  while (top != kRoot && at(top).target != kHandler) top = at(top).below;
  if (top == kRoot) return;
  if (at(top).sp == kNever) alternate_size_ = 0;
  top_ = at(top).below;
}

void ShadowStack::leave_alternate_stack() {
  while (at(top_).sp != kNever) top_ = at(top_).below;
  top_ = at(top_).below;
  alternate_size_ = 0;
}

SiteId ShadowStack::number(Top top, SiteTree& tree) {
  for (; at(top).site == kUnknown; top = at(top).below) path_.push_back(top);
  SiteId site = at(top).site;
  for (; !path_.empty(); path_.pop_back()) {
    Frame& frame = at(path_.back());
    site = frame.site = tree.call(site, frame.code, frame.target);
  }
  return site;
}

SiteId ShadowStack::site_of_call(Top top, SiteTree& tree) {
  return top == kRoot ? kNoSite : site_of(at(top).below, at(top).code, tree);
}

void ShadowStack::forget_sites() {
  for (Frame& frame : std::span(frames_).subspan(1)) frame.site = kUnknown;
}

void ShadowStack::settle() {
  for (; index_of(top_) >= settled_; top_ = at(top_).below) path_.push_back(top_);
  const std::size_t kept = index_of(top_) + 1;
  std::size_t size = kept;
  for (; !path_.empty(); path_.pop_back()) frames_[size++] = at(path_.back());
  frames_.resize(size);
  link_from(kept);
  if (size > kMaxDepth) {
    frames_.erase(frames_.begin() + kKeptAtEachEnd, frames_.end() - kKeptAtEachEnd);
    link_from(kKeptAtEachEnd);
  }
}

void ShadowStack::link_from(std::size_t first) {
  for (std::size_t i = first; i < frames_.size(); ++i) frames_[i].below = static_cast<Top>(i - 1);
  settled_ = frames_.size();
  top_ = static_cast<Top>(settled_ - 1);
}

}  // namespace pagegrind::tool
