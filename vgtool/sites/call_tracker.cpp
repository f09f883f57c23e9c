#include "vgtool/sites/call_tracker.h"

#include "vgtool/access_buffer.h"
#include "vgtool/batch.h"

namespace pagegrind::tool {
namespace {

alignas(64) Code entry_codes[sizeof(BatchRoom) / sizeof(Code)];

}  // namespace

CallTracker* call_tracker;

void track_calls(const std::string& session_folder) {
  call_tracker = new CallTracker(session_folder);
  VG_(track_pre_thread_first_insn)([](ThreadId thread) { call_tracker->begin_thread(thread); });
  VG_(track_pre_deliver_signal)
  ([](ThreadId thread, Int, Bool alternate) { call_tracker->enter_handler(thread, alternate); });
  VG_(track_post_deliver_signal)([](ThreadId thread, Int) { call_tracker->leave_handler(thread); });
}

Addr CallTracker::distance_to_code() { return word_of(entry_codes) - access_buffer::address(); }

CallTracker::Thread& CallTracker::thread_at(ThreadId thread) {
  if (thread >= threads_.size()) threads_.resize(thread + 1);
  return threads_[thread];
}

void CallTracker::resume(ThreadId thread) {
  running_ = &thread_at(thread);
  moments_.assign(1, {0, running_->stack.top()});
  moment_ = 0;
}

void CallTracker::settle() {
  running_->stack.settle();
  steps_.clear();
}

void CallTracker::on_call(Addr entry, const Registers& registers, Code code, Addr target) {
  running_->stack.call(code, target, stack_pointer(registers) + kPushedByCall);
  note_stack(entry);
}

void CallTracker::on_tail_call(Addr entry, const Registers& registers, Code code, Addr target) {
  // The latest call must still be the program's when the allocator returns.
  if (running_->allocating) return;
  running_->stack.tail_call(code, target, stack_pointer(registers) + kPushedByCall);
  note_stack(entry);
}

void CallTracker::on_return(Addr entry, const Registers& registers, Addr target) {
  unwind(entry, registers, target);
}

void CallTracker::on_far_jump(Addr entry, const Registers& registers, Addr target) {
  if (running_->stack.is_below(stack_pointer(registers) + kPushedByCall)) {
    unwind(entry, registers, target);
  }
}

void CallTracker::unwind(Addr entry, const Registers& registers, Addr target) {
  const Addr sp = stack_pointer(registers);
  if (auto& call = running_->allocating; call && sp >= call->sp) {
    // An exception lands elsewhere.
    if (target == call->return_address) finish_allocating(entry, call_result(registers));
    call.reset();
  }
  running_->stack.unwind(sp);
  note_stack(entry);
}

void CallTracker::on_allocator(Addr entry, const Registers& registers, const Allocator& allocator) {
  if (running_->allocating) return;
  const CallArguments arguments = call_arguments(registers);
  running_->allocating = {&allocator, arguments, stack_pointer(registers) + kPushedByCall,
                          return_address(registers)};
  // Another thread may be given the block before free() has returned.
  const Addr freed = allocator.size == Allocator::kNone ? arguments[allocator.old] : 0;
  steps_.push_back({entry, freed});
}

void CallTracker::finish_allocating(Addr entry, UWord result) {
  const Allocator& allocator = *running_->allocating->allocator;
  if (allocator.size == Allocator::kNone) return;
  const auto argument = [&](std::uint8_t index, UWord otherwise) {
    return index == Allocator::kNone ? otherwise : running_->allocating->arguments[index];
  };
  if (const Addr place = argument(allocator.result, 0); place != 0) {
    const bool is_stored = static_cast<Int>(result) == 0 &&
                           VG_(am_is_valid_for_client)(place, sizeof(Addr), VKI_PROT_READ);
    result = is_stored ? *pointer_to<Addr>(place) : 0;
  }
  const Bytes size{argument(allocator.size, 0) * argument(allocator.count, 1)};
  // A realloc that fails leaves the old block, but one to no bytes frees it.
  if (result == 0 && size != Bytes{}) return;
  steps_.push_back({entry, argument(allocator.old, 0), result, size, running_->stack.top()});
}

void CallTracker::enter_handler(ThreadId thread, bool on_alternate_stack) {
  const Code code = objects_.code_at(VG_(get_IP)(thread));
  Thread& interrupted = thread_at(thread);
  interrupted.stopped_at = code;
  if (on_alternate_stack) {
    interrupted.stack.enter_handler(code, VG_(thread_get_altstack_min)(thread),
                                    VG_(thread_get_altstack_size)(thread));
  } else {
    interrupted.stack.enter_handler(code, VG_(get_SP)(thread));
  }
}

SiteId CallTracker::site_of(const PackedAccess* access, SiteTree& tree) {
  const UWord offset = word_of(access) - access_buffer::address();
  if (offset >= sizeof(BatchRoom)) return present_site(tree);
  while (moment_ + 1 < moments_.size() && moments_[moment_ + 1].entry <= word_of(access)) ++moment_;
  return running_->stack.site_of(moments_[moment_].stack, entry_codes[offset / sizeof(Code)], tree);
}

SiteId CallTracker::site_of(const AllocatorStep& step, SiteTree& tree) {
  return running_->stack.site_of_call(step.stack, tree);
}

SiteId CallTracker::present_site(SiteTree& tree) {
  Thread& thread = thread_at(VG_(get_running_tid)());
  if (thread.stopped_at == Code{}) return kNoSite;
  return thread.stack.site_of(thread.stack.top(), thread.stopped_at, tree);
}

void CallTracker::forget_sites() {
  for (Thread& thread : threads_) thread.stack.forget_sites();
}

}  // namespace pagegrind::tool
