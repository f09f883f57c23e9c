#include "sim/policy/registry.h"

#include <algorithm>

#include "sim/base/text.h"
#include "sim/linux/machine.h"
#include "sim/linux/stand_in.h"
#include "sim/policy/linux/kernel_policy.h"

namespace pagegrind {

// A plain table, because static constructors never run inside Valgrind.
// clang-format off
constexpr const PolicyInfo& (*kBuiltIn[])() = {
    // The classics
    policy_info<class Clock>,
    policy_info<class Fifo>,
    policy_info<class Lru>,
    policy_info<class Random>,
    policy_info<class Nfu>,
    policy_info<class Aging>,
    policy_info<class LruK>,
    policy_info<class LogBased>,

    // Write-aware
    policy_info<class WsClock>,
    policy_info<class ClockW>,
    policy_info<class CfClock>,
    policy_info<class Craw>,
    policy_info<class CrawSoft>,
    policy_info<class CfLru>,
    policy_info<class LruWsr>,
    policy_info<class CcfLru>,
    policy_info<class AdLru>,
    policy_info<class LdfClock>,
    policy_info<class Landlord>,

    // Adaptive and scan-resistant
    policy_info<class Car>,
    policy_info<class Cart>,
    policy_info<class Arc>,
    policy_info<class Lirs>,
    policy_info<class Sieve>,
    policy_info<class S3Fifo>,

    // Linux's own
    mm::mglru_info,
    mm::classic_info,

    // Yardsticks
    policy_info<class Opt>,
    policy_info<class Bound>,

    // Hybrid memory
    policy_info<class HybridLru>,
    policy_info<class MhrLru>,
    policy_info<class ClockDwf>,
    policy_info<class LruWpam>,
    policy_info<class DramCache>,
};
// clang-format on

bool PolicySpec::needs_footprint() const {
  return std::ranges::any_of(info->about.parameters, [&](const Parameter& parameter) {
    return parameter.needs_footprint && arguments.is_number(parameter);
  });
}

std::optional<Failure> PolicySpec::check(Frames frames) const {
  if (info->kind != PolicyKind::kHybrid || frames >= Frames{2}) return {};
  return Failure{"policy " + text + ": hybrid memory needs at least 2 frames, one of each kind"};
}

std::optional<Failure> PolicySpec::check(const Model& model) const {
  const auto refuse = [&](const char* reason) { return Failure{"policy " + text + " " + reason}; };
  if (info->kind == PolicyKind::kLinux) {
    if (model.is_linux) return {};
    return refuse("is the kernel's own algorithm, so it needs --model linux");
  }
  if (!model.is_linux || info->make_policy != nullptr) return {};
  return refuse(info->kind == PolicyKind::kHybrid
                    ? "cannot run with --model linux, whose memory is all of one kind"
                    : "cannot run with --model linux: it must know the future references, and "
                      "there they depend on what read-ahead and copy-on-write will do");
}

std::unique_ptr<Simulation> PolicySpec::start(const Settings& settings, Frames frames,
                                              Pages footprint) const {
  const Setup setup{settings, arguments, frames, footprint};
  if (!settings.model.is_linux || info->make_policy == nullptr) return info->make(*info, setup);
  return mm::make_machine(setup, [&](mm::Cgroup& cgroup) {
    return mm::make_stand_in(cgroup, setup, [&policy = *info](const Context& context) {
      return policy.make_policy(policy, context);
    });
  });
}

Registry::Registry() {
  for (const auto info : kBuiltIn) policies_.push_back(&info());
}

std::optional<Failure> Registry::add(const PolicyInfo& info) {
  const std::string name(info.about.name);
  if (name.empty() || name.find_first_of(",:= ") != std::string::npos) {
    return Failure{"policy '" + name + "': a name is one word without ',', ':' or '='"};
  }
  if (name == "all" || std::ranges::count(names(), name) > 0) {
    return Failure{"policy " + name + ": the name is taken"};
  }
  policies_.push_back(&info);
  return {};
}

std::vector<std::string_view> Registry::names() const {
  std::vector<std::string_view> all;
  all.reserve(policies_.size());
  for (const PolicyInfo* info : policies_) all.push_back(info->about.name);
  return all;
}

Expected<PolicySpec> Registry::parse_one(std::string_view text, bool implied) const {
  const auto pieces = split(text, ':');
  const auto known = names();
  const auto name = std::ranges::find(known, spelt_as_in(known, pieces[0]));
  if (name == known.end()) {
    return Failure{"unknown policy '" + std::string(pieces[0]) + "'" +
                   did_you_mean(pieces[0], known) + "; pagegrind policies lists them"};
  }
  const PolicyInfo* info = policies_[name - known.begin()];
  const auto arguments = Arguments::parse("policy " + std::string(text), info->about.parameters,
                                          std::span(pieces).subspan(1));
  if (!arguments) return arguments.failure();
  return PolicySpec{std::string(*name) + arguments->text(), info, *arguments, implied};
}

Expected<std::vector<PolicySpec>> Registry::parse(std::string_view list, const Model& model) const {
  const std::string_view usual = model.is_linux ? kDefaultLinuxPolicies : kDefaultPolicies;
  std::vector<PolicySpec> specs;
  for (const std::string_view word : split(list.empty() ? usual : list, ',')) {
    const bool is_all = is_name(word, "all");
    for (const std::string_view text : is_all ? names() : std::vector{word}) {
      const auto spec = parse_one(text, is_all || list.empty());
      if (!spec) return spec.failure();
      if (is_all && spec->check(model)) continue;
      if (std::ranges::count(specs, spec->text, &PolicySpec::text) == 0) specs.push_back(*spec);
    }
  }
  return specs;
}

}  // namespace pagegrind
