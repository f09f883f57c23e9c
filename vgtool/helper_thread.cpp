#include "vgtool/helper_thread.h"

#include <array>
#include <atomic>
#include <cstdint>

#include "vgtool/architecture.h"
#include "vgtool/valgrind_api.h"

namespace pagegrind::tool::helper_thread {

// Valgrind's own clone(2), which runs a function on the new stack and then ends the thread.
Long clone_thread(Word (*function)(void*), void* stack_end, Long flags, void* argument,
                  Int* child_id, Int* parent_id, void* storage) asm(PAGEGRIND_CLONE);

namespace {

// Most waits, such as those for an errand, are shorter than it takes to wake a sleeping core.
constexpr int kSpins = 200;

// One thread sleeps on it, and the other rings.
class alignas(64) Bell {
 public:
  void wait_until(absl::FunctionRef<bool()> condition) {
    for (int tries = 0; tries < kSpins && !condition(); ++tries) system_call(__NR_sched_yield, 0);
    for (std::uint32_t heard = rings_; !condition(); heard = rings_) futex(VKI_FUTEX_WAIT, heard);
  }
  void ring() {
    ++rings_;
    futex(VKI_FUTEX_WAKE, 1);
  }

 private:
  void futex(UWord operation, UWord value) {
    system_call(__NR_futex, word_of(&rings_), operation | VKI_FUTEX_PRIVATE_FLAG, value);
  }

  std::atomic<std::uint32_t> rings_;
};

Bell helpers_bell;
Bell programs_bell;
alignas(64) std::array<char, 1U << 20> helpers_stack;
void (*helpers_work)(void*);
Long helpers_id;
bool is_forbidden;
std::atomic<bool> is_done;
alignas(64) std::atomic<const absl::FunctionRef<void()>*> waiting_errand;

bool is_helper() {
  return word_of(__builtin_frame_address(0)) - word_of(&helpers_stack) < helpers_stack.size();
}

Word live(void* argument) {
  helpers_work(argument);
  is_done = true;
  wake_program();
  return 0;
}

}  // namespace

bool start(void (*work)(void*), void* argument) {
  if (is_forbidden) return false;
  helpers_work = work;
  is_done = false;
  constexpr Long kThread = VKI_CLONE_VM | VKI_CLONE_FS | VKI_CLONE_FILES | VKI_CLONE_SIGHAND |
                           VKI_CLONE_THREAD | VKI_CLONE_SYSVSEM;
  const vki_sigset_t all{{~0UL}};
  vki_sigset_t before{};
  VG_(sigprocmask)(VKI_SIG_SETMASK, &all, &before);
  helpers_id =
      clone_thread(live, helpers_stack.end(), kThread, argument, nullptr, nullptr, nullptr);
  VG_(sigprocmask)(VKI_SIG_SETMASK, &before, nullptr);
  is_forbidden = helpers_id < 0;
  return !is_forbidden;
}

void join() {
  wait_for_helper([] { return is_done.load(); });
  while (!sr_isError(system_call(__NR_tgkill, VG_(getpid)(), helpers_id, 0))) {
    system_call(__NR_sched_yield, 0);
  }
}

void forbid() { is_forbidden = true; }

void wait_for_program(absl::FunctionRef<bool()> condition) { helpers_bell.wait_until(condition); }

void wait_for_helper(absl::FunctionRef<bool()> condition) {
  programs_bell.wait_until([&] {
    run_errand();
    return condition();
  });
}

void wake_helper() { helpers_bell.ring(); }
void wake_program() { programs_bell.ring(); }

void on_program_side(absl::FunctionRef<void()> errand) {
  if (!is_helper()) return errand();
  waiting_errand = &errand;
  wake_program();
  wait_for_program([] { return waiting_errand == nullptr; });
}

void run_errand() {
  const auto* errand = waiting_errand.load();
  if (errand == nullptr) return;
  (*errand)();
  waiting_errand = nullptr;
  wake_helper();
}

}  // namespace pagegrind::tool::helper_thread
