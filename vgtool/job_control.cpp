#include "vgtool/job_control.h"

#include <optional>

namespace pagegrind::tool::job_control {
namespace {

struct StopSignal {
  Int number;
  std::optional<vki_sigaction_toK_t> valgrinds_action;  // while the kernel's default replaces it
};

constinit StopSignal stop_signals[] = {{VKI_SIGTSTP}, {VKI_SIGTTIN}, {VKI_SIGTTOU}};

// Valgrind blocks every signal while the program computes.
void stop_by(Int signal) {
  vki_sigset_t only{};
  only.sig[0] = 1UL << (signal - 1);
  vki_sigset_t before{};
  system_call(__NR_tkill, VG_(gettid)(), signal);
  VG_(sigprocmask)(VKI_SIG_UNBLOCK, &only, &before);
  VG_(sigprocmask)(VKI_SIG_SETMASK, &before, nullptr);
}

}  // namespace

// Valgrind checks that the kernel still has its action before it sets another.
void before_call(UInt call, const UWord* arguments) {
  if (call != __NR_rt_sigaction) return;
  for (auto& [number, valgrinds_action] : stop_signals) {
    if (!valgrinds_action || number != static_cast<Int>(arguments[0])) continue;
    VG_(sigaction)(number, &*valgrinds_action, nullptr);
    valgrinds_action.reset();
  }
}

// Not only sigaction(2) leaves a signal without a handler; so do an exec and SA_RESETHAND.
void after_call() {
  for (auto& [number, valgrinds_action] : stop_signals) {
    if (valgrinds_action || handler_of_program(number) != VKI_SIG_DFL) continue;
    const vki_sigaction_toK_t stop{.ksa_handler = VKI_SIG_DFL};
    VG_(sigaction)(number, &stop, &valgrinds_action.emplace());
  }
}

// How Valgrind takes a signal that came while it was blocked. link.txt sends its calls here.
Int take_pending(const vki_sigset_t*, vki_siginfo_t*) asm("__real_vgPlain_sigtimedwait_zero");
Int take_pending_or_stop(const vki_sigset_t*,
                         vki_siginfo_t*) asm("__wrap_vgPlain_sigtimedwait_zero");

Int take_pending_or_stop(const vki_sigset_t* wanted, vki_siginfo_t* details) {
  const Int signal = take_pending(wanted, details);
  for (const auto& [number, valgrinds_action] : stop_signals) {
    if (number != signal || !valgrinds_action) continue;
    stop_by(signal);
    return take_pending_or_stop(wanted, details);
  }
  return signal;
}

}  // namespace pagegrind::tool::job_control
