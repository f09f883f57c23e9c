// Memory of DRAM and PCM frames, over a swap device. As in the swap engine, the policy's code is
// compiled into the loop.
#pragma once

#include "sim/papers/hybrid_memory.h"
#include "sim/papers/machine.h"

namespace pagegrind {

// What a hybrid policy's constructor is given.
struct HybridContext : Setup {
  HybridMemory& memory;
  PageMaps& maps;
};

template <class Policy>
class HybridEngine : public PapersMachine {
 public:
  explicit HybridEngine(const Setup& setup)
      : PapersMachine(setup),
        tiers_(memory_, setup.frames, setup.settings.dram_share),
        policy_(HybridContext{setup, tiers_, maps_}) {}

 protected:
  [[gnu::flatten]] void serve(const Chunk& chunk, std::size_t begin, std::size_t end) override {
    const Reference* const references = chunk.references.data();
    for (std::size_t i = begin; i < end; ++i) {
      const Reference reference = references[i];
      if (memory_.is_resident(reference.page)) [[likely]] {
        policy_.on_hit(reference);
      } else if (memory_.merges(reference)) [[unlikely]] {
        memory_.merge(reference);
        continue;
      } else {
        tiers_.load(reference, policy_.make_room(reference));
        policy_.on_load(reference);
      }
      tiers_.serve(reference);
    }
  }

  void unmap(PageId page) override {
    if (memory_.is_resident(page)) {
      policy_.on_unmap(page);
      tiers_.release(page);
    }
    memory_.forget(page);
  }

  State state() const override { return policy_.state(); }

  void complete(Measurement& measured) const override {
    PapersMachine::complete(measured);
    measured.dram_frames = tiers_.dram_frames();
  }

 private:
  HybridMemory tiers_;
  Policy policy_;
};

}  // namespace pagegrind
