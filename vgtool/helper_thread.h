// A thread of the tool's own, beside the program's. Valgrind does not know of it, so it calls
// nothing of Valgrind's that keeps state. It takes no signal, and must be gone before any system
// call that it would upset, such as fork, unshare or setuid.
//
// "The program" is here whichever of its threads holds Valgrind's lock.
#pragma once

#include <absl/functional/function_ref.h>

namespace pagegrind::tool::helper_thread {

// False if the kernel refuses, or has done so before.
bool start(void (*work)(void*), void* argument);
// Returns when the work is done and the kernel has forgotten the thread.
void join();
// A filter on system calls could kill the program for starting one.
void forbid();

// Each side sleeps until the condition holds, and looks again when the other wakes it.
void wait_for_program(absl::FunctionRef<bool()> condition);
void wait_for_helper(absl::FunctionRef<bool()> condition);
void wake_helper();
void wake_program();

// Runs the errand on the program's side, and returns after it. Either side may call this.
void on_program_side(absl::FunctionRef<void()> errand);
// The program's side must call this often, except while it waits for the helper.
void run_errand();

}  // namespace pagegrind::tool::helper_thread
