// The calls that one thread is in. A frame ends when the stack pointer is back where it was before
// the call, however it got there, so longjmp and exceptions need nothing of their own.
//
// The caches look at an access some time after it was made. So a frame that has ended is kept until
// settle(), and a Top stands for the whole stack as it once was.
#pragma once

#include <cstdint>
#include <vector>

#include "vgtool/sites/site_tree.h"

namespace pagegrind::tool {

class ShadowStack {
 public:
  enum class Top : std::uint32_t {};

  Top top() const { return top_; }

  // `sp` is the stack pointer from before the call.
  void call(Code code, Address target, Address sp) {
    unwind(sp);
    push({code, target, sp});
  }
  // A jump to another function, which will return in the present one's stead.
  void tail_call(Code code, Address target, Address sp);
  // Ends the calls that were made with the stack pointer at or below `sp`.
  void unwind(Address sp) {
    if (has_left_alternate_stack(sp)) leave_alternate_stack();
    while (at(top_).sp <= sp && top_ != kRoot) top_ = at(top_).below;
  }
  // Whether the latest call was made from further down the stack, or on another one.
  bool is_below(Address sp) const { return at(top_).sp < sp || has_left_alternate_stack(sp); }

  // A handler counts as called by the instruction that its signal interrupted.
  void enter_handler(Code interrupted, Address sp);
  void enter_handler(Code interrupted, Address alternate_start, std::uint64_t alternate_size);
  void leave_handler();

  // Of an instruction that ran with this stack.
  SiteId site_of(Top top, Code code, SiteTree& tree) {
    return tree.instruction(at(top).site != kUnknown ? at(top).site : number(top, tree), code);
  }
  // Of the instruction that made the stack's latest call.
  SiteId site_of_call(Top top, SiteTree& tree);
  // For when the tree is replaced.
  void forget_sites();

  // Frees the frames that have ended. Earlier Tops then mean nothing.
  void settle();

 private:
  static constexpr Top kRoot{0};
  static constexpr SiteId kUnknown{UINT32_MAX};
  static constexpr Address kHandler = 1;         // as a target
  static constexpr Address kNever = UINT64_MAX;  // as a stack pointer

  struct Frame {
    Code code;
    Address target;
    Address sp;
    Top below = kRoot;
    SiteId site = kUnknown;
  };

  Frame& at(Top top) { return frames_[index_of(top)]; }
  const Frame& at(Top top) const { return frames_[index_of(top)]; }
  void push(Frame frame) {
    frame.below = top_;
    top_ = static_cast<Top>(frames_.size());
    frames_.push_back(frame);
  }
  bool has_left_alternate_stack(Address sp) const {
    return alternate_size_ != 0 && sp - alternate_start_ > alternate_size_;
  }
  void leave_alternate_stack();
  SiteId number(Top top, SiteTree& tree);
  void link_from(std::size_t first);

  std::vector<Frame> frames_{{Code{}, 0, kNever, kRoot, kNoSite}};
  std::size_t settled_ = 1;  // so many frames each lie right on the one before
  Top top_ = kRoot;
  // Of the stack that a handler is running on, if it has its own.
  Address alternate_start_ = 0;
  std::uint64_t alternate_size_ = 0;
  std::vector<Top> path_;  // scratch, which each user leaves empty
};

}  // namespace pagegrind::tool
