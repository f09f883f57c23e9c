// Follows the calls of every thread as they happen, and keeps what is needed to say later, when the
// access buffer is drained, which code made each of its entries.
#pragma once

#include <deque>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "sim/cache/packed_access.h"
#include "vgtool/architecture.h"
#include "vgtool/sites/code_objects.h"
#include "vgtool/sites/shadow_stack.h"

namespace pagegrind::tool {

// The start or the end of an outermost call to an allocator.
struct AllocatorStep {
  Addr position = 0;  // the address of the access buffer's next entry
  Addr freed = 0;
  Addr allocated = 0;
  Bytes size{};
  ShadowStack::Top stack{};
};

class CallTracker {
 public:
  explicit CallTracker(std::string session_folder) : objects_(std::move(session_folder)) {}

  CodeObjects& objects() { return objects_; }
  // How far from an entry of the access buffer instrumented code notes whose it is.
  static Addr distance_to_code();

  // The buffer is empty, and the thread is about to fill it.
  void resume(ThreadId thread);
  // The buffer was drained.
  void settle();

  // For instrumented code. `entry` is the address of the buffer's next one.
  void on_call(Addr entry, const Registers& registers, Code code, Addr target);
  void on_tail_call(Addr entry, const Registers& registers, Code code, Addr target);
  void on_return(Addr entry, const Registers& registers, Addr target);
  // An indirect jump that comes with a new stack pointer, as longjmp's does.
  void on_far_jump(Addr entry, const Registers& registers, Addr target);
  void on_allocator(Addr entry, const Registers& registers, const Allocator& allocator);
  // A system call, or a request to Valgrind.
  void on_stop(Code code) { running_->stopped_at = code; }

  void begin_thread(ThreadId thread) { thread_at(thread) = {}; }
  void enter_handler(ThreadId thread, bool on_alternate_stack);
  void leave_handler(ThreadId thread) { thread_at(thread).stack.leave_handler(); }

  // Entries of the buffer must be asked for in order. Any other access, or none, is the kernel's,
  // and so has the present site.
  SiteId site_of(const PackedAccess* access, SiteTree& tree);
  SiteId site_of(const AllocatorStep& step, SiteTree& tree);
  // Where the running thread has stopped.
  SiteId present_site(SiteTree& tree);
  void forget_sites();

  // Those that lie among the buffer's entries.
  std::span<const AllocatorStep> allocator_steps() const { return steps_; }
  // Of the running thread.
  bool is_in_allocator() { return thread_at(VG_(get_running_tid)()).allocating.has_value(); }

 private:
  struct AllocatorCall {
    const Allocator* allocator;
    CallArguments arguments;
    Addr sp;  // from before the call
    Addr return_address;
  };
  struct Thread {
    ShadowStack stack;
    std::optional<AllocatorCall> allocating;
    Code stopped_at{};
  };
  // The stack of the entries from here on.
  struct Moment {
    UInt entry;
    ShadowStack::Top stack;
  };

  Thread& thread_at(ThreadId thread);
  void note_stack(Addr entry) {
    moments_.push_back({static_cast<UInt>(entry), running_->stack.top()});
  }
  void unwind(Addr entry, const Registers& registers, Addr target);
  void finish_allocating(Addr entry, UWord result);

  CodeObjects objects_;
  std::deque<Thread> threads_;  // by ThreadId
  Thread* running_ = nullptr;
  std::vector<Moment> moments_;
  std::size_t moment_ = 0;  // of the entry that was last asked for
  std::vector<AllocatorStep> steps_;
};

// Null without --sites.
extern CallTracker* call_tracker;
void track_calls(const std::string& session_folder);

}  // namespace pagegrind::tool
