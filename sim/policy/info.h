// How a policy describes itself to the parser, the help and the manual.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string_view>

#include "sim/base/parameter.h"
#include "sim/engine/run_time_policy.h"

namespace pagegrind {

struct About {
  std::string_view name;
  std::string_view idea;  // one line
  std::string_view citation;
  std::span<const Parameter> parameters;
  bool reconstructed = false;  // its rules come from descriptions, not from the original paper
};

// kLinux is one of the kernel's own algorithms, which runs only on Linux's machine.
enum class PolicyKind : std::uint8_t { kSwap, kHybrid, kBound, kLinux };

struct PolicyInfo {
  About about;
  PolicyKind kind;
  Foresight foresight;
  // The policy in the machine that it was written for.
  std::unique_ptr<Simulation> (*make)(const PolicyInfo& self, const Setup&) = nullptr;
  // The policy alone, for Linux's machine. Null unless it is a swap policy with no foresight.
  std::unique_ptr<RunTimePolicy> (*make_policy)(const PolicyInfo& self, const Context&) = nullptr;
  // A simulation with a lane for each setup. Null unless the policy has a hit record.
  std::unique_ptr<Simulation> (*make_convoy)(std::span<const Setup>) = nullptr;
};

template <class P>
inline constexpr bool kRunsOnLinux =
    P::kKind == PolicyKind::kSwap&& P::kForesight == Foresight::kNone;

// Defined in policy.h, and instantiated by each policy's own file.
template <class P>
const PolicyInfo& policy_info();

}  // namespace pagegrind
