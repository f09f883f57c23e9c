// Runs a policy that comes from outside this project, so that whatever goes wrong bears its name.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string_view>

#include "sim/policy/info.h"

namespace pagegrind {

// Turns whatever the work throws into an Error that names the policy.
void run_guarded(std::string_view policy, const std::function<void()>& work);

// Throws unless the values are finite, and named as the first that the policy reported.
void check_state(const State& values, std::optional<State>& first);

// From here on, a crash inside run_guarded() prints the policy's name before it ends the process.
void name_crashing_policies();

template <class P, class Work>
void guard_policy(const Work& work) {
  run_guarded(P::kAbout.name, std::cref(work));
}

template <class P>
class GuardedEngine final : public P::template Engine<P> {
  using Engine = typename P::template Engine<P>;

 public:
  using Engine::Engine;

  static std::unique_ptr<Simulation> make(const PolicyInfo& /*self*/, const Setup& setup) {
    std::unique_ptr<Simulation> made;
    guard_policy<P>([&] { made = std::make_unique<GuardedEngine>(setup); });
    return made;
  }

 private:
  void serve(const Chunk& chunk, std::size_t begin, std::size_t end) override {
    guard_policy<P>([&] { Engine::serve(chunk, begin, end); });
  }

  void unmap(PageId page) override {
    guard_policy<P>([&] { Engine::unmap(page); });
  }

  State state() const override {
    State values;
    guard_policy<P>([&] { check_state(values = Engine::state(), first_state_); });
    return values;
  }

  mutable std::optional<State> first_state_;
};

// The same for Linux's machine, which calls the policy one step at a time.
template <class P>
class GuardedSteps final : public ErasedPolicy<P> {
  using Steps = ErasedPolicy<P>;

 public:
  using Steps::Steps;

  static std::unique_ptr<RunTimePolicy> make(const PolicyInfo& /*self*/, const Context& context) {
    std::unique_ptr<RunTimePolicy> made;
    guard_policy<P>([&] { made = std::make_unique<GuardedSteps>(context); });
    return made;
  }

 private:
  void on_hit(Reference reference) override {
    guard_policy<P>([&] { Steps::on_hit(reference); });
  }
  void on_fault(Reference reference) override {
    guard_policy<P>([&] { Steps::on_fault(reference); });
  }
  PageId evict(Reference incoming) override {
    PageId victim = kNoPage;
    guard_policy<P>([&] { victim = Steps::evict(incoming); });
    return victim;
  }
  void on_load(Reference reference) override {
    guard_policy<P>([&] { Steps::on_load(reference); });
  }
  void on_unmap(PageId page) override {
    guard_policy<P>([&] { Steps::on_unmap(page); });
  }
  State state() const override {
    State values;
    guard_policy<P>([&] { check_state(values = Steps::state(), first_state_); });
    return values;
  }

  mutable std::optional<State> first_state_;
};

// What Registry::add() takes, for a policy of one's own.
template <class P>
inline constexpr PolicyInfo kGuardedPolicy = [] {
  PolicyInfo info{P::kAbout, P::kKind, P::kForesight, GuardedEngine<P>::make};
  if constexpr (kRunsOnLinux<P>) info.make_policy = GuardedSteps<P>::make;
  return info;
}();

}  // namespace pagegrind
