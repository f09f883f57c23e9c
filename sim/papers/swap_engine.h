// Memory of one kind, over a swap device. The policy is a template argument, so that its hit and
// fault code is compiled into the loop.
#pragma once

#include "sim/engine/frame_pool.h"
#include "sim/engine/run_time_policy.h"
#include "sim/papers/machine.h"

namespace pagegrind {

template <class Policy>
class SwapEngine : public PapersMachine {
 public:
  // Any further arguments are for the policy's constructor.
  explicit SwapEngine(const Setup& setup, const auto&... further)
      : PapersMachine(setup),
        free_frames_(FrameId{0}, setup.frames),
        policy_(Context{setup, memory_, maps_}, further...) {}

 protected:
  void serve(const Chunk& chunk, std::size_t begin, std::size_t end) override {
    return memory_.is_plain() ? serve_plain(chunk, begin, end) : serve_as<false>(chunk, begin, end);
  }

  void unmap(PageId page) override {
    policy_.on_unmap(page);
    if (memory_.is_resident(page)) free_frames_.give_back(memory_.frame_of(page));
    memory_.forget(page);
  }

  State state() const override { return policy_.state(); }

  FramePool free_frames_;
  Policy policy_;

 private:
  [[gnu::flatten]] void serve_plain(const Chunk& chunk, std::size_t begin, std::size_t end) {
    serve_as<true>(chunk, begin, end);
  }

  template <bool kPlain>
  void serve_as(const Chunk& chunk, std::size_t begin, std::size_t end) {
    const Reference* const references = chunk.references.data();
    for (std::size_t i = begin; i < end; ++i) {
      const Reference reference = references[i];
      if constexpr (Policy::kForesight != Foresight::kNone) policy_.foresee(chunk.next_use[i]);
      if (memory_.is_resident(reference.page)) [[likely]] {
        memory_.touch<kPlain>(reference);
        policy_.on_hit(reference);
      } else if (!kPlain && memory_.merges(reference)) {
        memory_.merge(reference);
      } else {
        policy_.on_fault(reference);
        memory_.load<kPlain>(reference, free_frame_for<kPlain>(reference));
        policy_.on_load(reference);
      }
    }
  }

  template <bool kPlain>
  FrameId free_frame_for(Reference reference) {
    if (free_frames_.has_free()) [[unlikely]] {
      return free_frames_.take();
    }
    return memory_.evict<kPlain>(policy_.evict(reference));
  }
};

}  // namespace pagegrind
