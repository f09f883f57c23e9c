// The policies that can be named, and the parser of --policy.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/base/expected.h"
#include "sim/policy/info.h"

namespace pagegrind {

// Those that the WS-CLOCK paper compares, then two yardsticks.
inline constexpr std::string_view kDefaultPolicies =
    "clock,ws-clock,car,cart,cfclock,craw,clock-w,lru,opt";

// On Linux's machine: the kernel's own two, and what they are most often compared with.
inline constexpr std::string_view kDefaultLinuxPolicies =
    "linux-mglru,linux-classic,clock,ws-clock,lru";

// A policy with its arguments.
struct PolicySpec {
  std::string text;  // as typed
  const PolicyInfo* info = nullptr;
  Arguments arguments;
  // It came from "all" or the default list, so it is left out where it cannot run.
  bool implied = false;

  bool needs_footprint() const;
  // It can run in one pass, on a trace that is still being made.
  bool is_online() const { return info->foresight == Foresight::kNone && !needs_footprint(); }
  // Why it cannot run in so many frames, if it cannot.
  std::optional<Failure> check(Frames frames) const;
  // The same for a machine.
  std::optional<Failure> check(const Model& model) const;

  std::unique_ptr<Simulation> start(const Settings& settings, Frames frames,
                                    Pages footprint = {}) const;
};

class Registry {
 public:
  // Starts with the built-in policies.
  Registry();

  std::optional<Failure> add(const PolicyInfo& info);
  const std::vector<const PolicyInfo*>& policies() const { return policies_; }

  // Parses a list such as "clock,ws-clock:coefficient=0.5". The name "all" gives every policy, and
  // an empty list the default ones; both leave out those that cannot run on the model.
  Expected<std::vector<PolicySpec>> parse(std::string_view list, const Model& model = {}) const;

 private:
  Expected<PolicySpec> parse_one(std::string_view text, bool implied) const;
  std::vector<std::string_view> names() const;

  std::vector<const PolicyInfo*> policies_;
};

}  // namespace pagegrind
