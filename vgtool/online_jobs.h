// What can be simulated inside the Valgrind tool, which sees each reference once. The tool and the
// program that drives it decide with the same code.
#pragma once

#include <vector>

#include "sim/policy/choice.h"

namespace pagegrind {

struct OnlineJob {
  PolicySpec policy;
  Frames frames;
};

// Every policy at the first size, then at the second, and so on. A policy that was only implied is
// left out where it cannot run; for one that was named, the failure gives the reason.
inline Expected<std::vector<OnlineJob>> online_jobs(const Choice& choice) {
  const std::string advice = "; give --frames N or bytes, as in --memory 64M";
  if (choice.default_sizes) return Failure{"in-process simulation needs a size" + advice};
  std::vector<OnlineJob> jobs;
  for (const MemorySize& size : choice.sizes) {
    if (size.share) {
      return Failure{"--memory " + size.text +
                     ": in-process, the footprint is not known until the end" + advice};
    }
    for (const PolicySpec& policy : choice.policies) {
      auto failure = policy.check(size.fixed);
      if (!policy.is_online()) {
        failure = {"policy " + policy.text + " cannot run in-process: it needs to know " +
                   (policy.needs_footprint() ? "the footprint" : "the future") + " beforehand"};
      }
      if (failure && !policy.implied) return *failure;
      if (!failure) jobs.push_back({policy, size.fixed});
    }
  }
  return jobs;
}

}  // namespace pagegrind
