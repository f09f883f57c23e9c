// A policy behind virtual calls. Linux's machine takes every policy in this form, and a program can
// derive from it to make a policy while it runs: see sim/plugin/run_time.h.
#pragma once

#include <functional>
#include <memory>

#include "sim/engine/memory.h"
#include "sim/engine/simulation.h"

namespace pagegrind {

// What a policy's constructor is given.
struct Context : Setup {
  const Memory& memory;
  PageMaps& maps;
};

// The methods mean what those of Policy do.
class RunTimePolicy {
 public:
  virtual ~RunTimePolicy() = default;

  virtual void on_hit(Reference /*reference*/) {}
  virtual void on_fault(Reference /*reference*/) {}
  virtual PageId evict(Reference incoming) = 0;
  virtual void on_load(Reference reference) = 0;
  virtual void on_unmap(PageId page) = 0;
  virtual State state() const { return {}; }
};

using PolicyMaker = std::function<std::unique_ptr<RunTimePolicy>(const Context&)>;

// Puts a policy that is known at compile time behind those calls.
template <class P>
class ErasedPolicy : public RunTimePolicy {
 public:
  explicit ErasedPolicy(const Context& context) : memory_(context.memory), policy_(context) {}

  void on_hit(Reference reference) override { policy_.on_hit(reference); }
  void on_fault(Reference reference) override { policy_.on_fault(reference); }
  PageId evict(Reference incoming) override {
    const PageId victim = policy_.evict(incoming);
    PAGEGRIND_REQUIRE(memory_.is_resident(victim), "evicted a page that is not in memory");
    return victim;
  }
  void on_load(Reference reference) override { policy_.on_load(reference); }
  void on_unmap(PageId page) override { policy_.on_unmap(page); }
  State state() const override { return policy_.state(); }

 private:
  [[maybe_unused]] const Memory& memory_;
  P policy_;
};

}  // namespace pagegrind
