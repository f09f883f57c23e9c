#include "sim/sweep/broadcast.h"

#include <sched.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <thread>
#include <vector>

#include "sim/io/error.h"

namespace pagegrind {
namespace {

class Broadcast {
 public:
  Broadcast(const ChunkProducer& produce, std::span<const ChunkConsumer> consumers)
      : produce_(produce) {
    for (const ChunkConsumer& consumer : consumers) seats_.push_back({&consumer});
  }

  void work(const std::function<void()>& between_tasks) {
    constexpr std::chrono::milliseconds kLongestWait{100};
    std::unique_lock lock(mutex_);
    try {
      while (!failure_ && (!ended_ || consumed_by_all() < produced_)) {
        if (!try_to_produce(lock) && !try_to_consume(lock, between_tasks)) {
          changed_.wait_for(lock, kLongestWait);
        }
        if (!between_tasks) continue;
        lock.unlock();
        between_tasks();
        lock.lock();
      }
    } catch (...) {
      if (lock) lock.unlock();
      fail(std::current_exception());
    }
    changed_.notify_all();
  }

  void fail(std::exception_ptr failure) {
    const std::scoped_lock lock(mutex_);
    if (!failure_) failure_ = std::move(failure);
  }

  void rethrow() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  struct Seat {
    const ChunkConsumer* consume;
    std::uint64_t consumed = 0;
    bool busy = false;
  };

  std::uint64_t consumed_by_all() const {
    std::uint64_t least = produced_;
    for (const Seat& seat : seats_) least = std::min(least, seat.consumed);
    return least;
  }

  bool try_to_produce(std::unique_lock<std::mutex>& lock) {
    if (producing_ || ended_ || produced_ - consumed_by_all() == ring_.size()) return false;
    producing_ = true;
    Chunk& chunk = ring_[produced_ % ring_.size()];
    lock.unlock();
    const bool made = produce_(chunk);
    lock.lock();
    producing_ = false;
    ended_ = !made;
    produced_ += made ? 1 : 0;
    changed_.notify_all();
    return true;
  }

  // The consumer that is farthest behind goes first, and takes all that there is while its state
  // is in the CPU's cache.
  bool try_to_consume(std::unique_lock<std::mutex>& lock,
                      const std::function<void()>& after_chunk) {
    Seat* chosen = nullptr;
    for (Seat& seat : seats_) {
      const std::uint64_t to_beat = chosen == nullptr ? produced_ : chosen->consumed;
      if (!seat.busy && seat.consumed < to_beat) chosen = &seat;
    }
    if (chosen == nullptr) return false;
    chosen->busy = true;
    while (chosen->consumed < produced_ && !failure_) {
      const Chunk& chunk = ring_[chosen->consumed % ring_.size()];
      lock.unlock();
      (*chosen->consume)(chunk);
      if (after_chunk) after_chunk();
      lock.lock();
      ++chosen->consumed;
      changed_.notify_all();
    }
    chosen->busy = false;
    return true;
  }

  const ChunkProducer& produce_;
  std::array<Chunk, 4> ring_;

  std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<Seat> seats_;
  std::uint64_t produced_ = 0;
  bool producing_ = false;
  bool ended_ = false;
  std::exception_ptr failure_;
};

}  // namespace

void broadcast(const ChunkProducer& produce, std::span<const ChunkConsumer> consumers,
               unsigned threads, const std::function<void()>& between_tasks) {
  Broadcast shared(produce, consumers);
  {
    std::vector<std::jthread> others;
    const std::size_t useful = std::min<std::size_t>(threads, consumers.size() + 1);
    try {
      while (others.size() + 1 < useful) others.emplace_back([&] { shared.work({}); });
    } catch (const std::system_error&) {
      shared.fail(std::make_exception_ptr(
          Error("out of memory: there is no room for thread {} of {}; ask for fewer with --jobs, "
                "or raise the limits of ulimit -v and -u",
                others.size() + 2, useful)));
    }
    shared.work(between_tasks);
  }
  shared.rethrow();
}

unsigned available_processors() {
  // A batch system hands out a part of the machine by affinity.
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof(allowed), &allowed) == 0) return CPU_COUNT(&allowed);
  return std::max(1U, std::thread::hardware_concurrency());
}

}  // namespace pagegrind
