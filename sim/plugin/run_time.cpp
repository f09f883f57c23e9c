#include "sim/plugin/run_time.h"

#include <utility>

#include "sim/io/error.h"
#include "sim/policy/policy.h"

namespace pagegrind {
namespace {

// It is also a policy in the form that the papers' machine takes as its template argument.
class CheckedPolicy final : public RunTimePolicy {
 public:
  static constexpr Foresight kForesight = Foresight::kNone;

  CheckedPolicy(const Context& context, std::string_view name, const PolicyMaker& maker)
      : memory_(context.memory), name_(name), policy_(maker(context)) {}

  void on_hit(Reference reference) override { policy_->on_hit(reference); }
  void on_fault(Reference reference) override { policy_->on_fault(reference); }
  PageId evict(Reference incoming) override {
    const PageId victim = policy_->evict(incoming);
    if (!memory_.knows(victim) || !memory_.is_resident(victim)) {
      throw Error("policy {}: evicted page {}, which is not in memory", name_, index_of(victim));
    }
    return victim;
  }
  void on_load(Reference reference) override { policy_->on_load(reference); }
  void on_unmap(PageId page) override { policy_->on_unmap(page); }
  State state() const override { return policy_->state(); }

 private:
  const Memory& memory_;
  std::string_view name_;
  std::unique_ptr<RunTimePolicy> policy_;
};

}  // namespace

RunTimePolicyInfo::RunTimePolicyInfo(std::string name, PolicyMaker maker)
    : PolicyInfo{.kind = PolicyKind::kSwap, .foresight = Foresight::kNone},
      name_(std::move(name)),
      maker_(std::move(maker)) {
  about.name = name_;
  make = [](const PolicyInfo& self, const Setup& setup) -> std::unique_ptr<Simulation> {
    const auto& info = static_cast<const RunTimePolicyInfo&>(self);
    return std::make_unique<SwapEngine<CheckedPolicy>>(setup, info.about.name, info.maker_);
  };
  make_policy = make_checked;
}

std::unique_ptr<RunTimePolicy> RunTimePolicyInfo::make_checked(const PolicyInfo& self,
                                                               const Context& context) {
  const auto& info = static_cast<const RunTimePolicyInfo&>(self);
  return std::make_unique<CheckedPolicy>(context, info.about.name, info.maker_);
}

}  // namespace pagegrind
