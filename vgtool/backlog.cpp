#include "vgtool/backlog.h"

#include <algorithm>
#include <atomic>
#include <variant>

#include "vgtool/architecture.h"
#include "vgtool/helper_thread.h"

namespace pagegrind::tool::backlog {
namespace {

// In accesses. A shorter run would not repay the helper's start and end.
constexpr std::uint64_t kWorthAHelper = 1U << 17;
constexpr std::uint64_t kBetweenReviews = 1U << 16;
// In entries. They last for about a millisecond; more would crowd the program out of the caches.
constexpr std::uint64_t kEntries = 256;
// A thread that sleeps is woken after this many, since waking takes longer than a batch.
constexpr std::uint64_t kRound = 32;

alignas(64) std::array<BatchRoom, kEntries> rooms;
using Entries = std::array<std::variant<Batch, Event>, kEntries>;
Entries* entries;

// The program's side.
std::uint64_t accesses;
std::uint64_t last_pause;  // this and the next are counts of accesses too
std::uint64_t next_review;
std::uint64_t added;
bool has_helper;

// What the two sides tell each other. The counts begin anew with each helper.
alignas(64) std::atomic<std::uint64_t> offered;
std::atomic<bool> is_last_offer;
alignas(64) std::atomic<std::uint64_t> taken;

void take_entries(Recorder& recorder) {
  for (std::uint64_t next = 0;;) {
    helper_thread::wait_for_program([&] { return is_last_offer || next < offered; });
    const std::uint64_t end = std::min<std::uint64_t>(offered, next + kRound);
    if (next == end) return;
    for (; next < end; ++next) {
      const auto& entry = (*entries)[next % kEntries];
      if (const auto* batch = std::get_if<Batch>(&entry)) recorder.access(*batch);
      if (const auto* event = std::get_if<Event>(&entry)) recorder.add(*event);
    }
    taken = next;
    helper_thread::wake_program();
  }
}

void start_helper(Recorder& recorder) {
  if (entries == nullptr) entries = new Entries;
  has_helper = helper_thread::start(
      [](void* argument) { take_entries(*static_cast<Recorder*>(argument)); }, &recorder);
}

// Leaves the next entry and its room free.
void enqueue(const auto& entry) {
  (*entries)[added++ % kEntries] = entry;
  helper_thread::run_errand();
  if (added % kRound != 0) return;
  offered = added;
  helper_thread::wake_helper();
  helper_thread::wait_for_helper([] { return added + kRound <= taken + kEntries; });
}

}  // namespace

void add(const Batch& batch, Recorder& recorder) {
  if (has_helper) {
    const auto copy = std::span(rooms[added % kEntries]).first(batch.accesses.size());
    copy_for_another_core(copy.data(), batch.accesses.data(), copy.size_bytes());
    enqueue(Batch{copy, batch.stores, batch.instructions});
  } else {
    recorder.access(batch);
  }
  accesses += batch.accesses.size();
  if (accesses < next_review) return;
  next_review = accesses + kBetweenReviews;
  if (!recorder.may_lag()) return work_off();
  if (!has_helper && accesses >= last_pause + kWorthAHelper) start_helper(recorder);
}

void add(const Event& event, Recorder& recorder) {
  if (has_helper) return enqueue(event);
  recorder.add(event);
}

void before_call(UInt call, const UWord* arguments) {
  static constexpr UInt kTransfers[] = {__NR_read,  __NR_pread64,  __NR_readv,
                                        __NR_write, __NR_pwrite64, __NR_writev};
  if (std::ranges::count(kTransfers, call) == 0) work_off();
  if (call == __NR_seccomp || (call == __NR_prctl && arguments[0] == VKI_PR_SET_SECCOMP)) {
    helper_thread::forbid();
  }
}

void work_off() {
  last_pause = accesses;
  if (!has_helper) return;
  offered = added;
  is_last_offer = true;
  helper_thread::wake_helper();
  helper_thread::join();
  has_helper = is_last_offer = false;
  taken = offered = added = 0;
}

}  // namespace pagegrind::tool::backlog
