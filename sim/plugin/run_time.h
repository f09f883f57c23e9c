// A policy that a program makes while it runs, with no template instance and no shared library.
#pragma once

#include <string>

#include "sim/engine/run_time_policy.h"
#include "sim/policy/info.h"

namespace pagegrind {

// Registry::add() takes it, and it must outlive the simulations. The maker is called for each
// simulation, on any thread; Linux's machine may call it again to start the policy afresh. What the
// policy throws ends the sweep, and reaches its caller unchanged. A victim that is not in memory is
// an Error.
class RunTimePolicyInfo : public PolicyInfo {
 public:
  RunTimePolicyInfo(std::string name, PolicyMaker maker);
  RunTimePolicyInfo(const RunTimePolicyInfo&) = delete;

 private:
  static std::unique_ptr<RunTimePolicy> make_checked(const PolicyInfo& self,
                                                     const Context& context);

  std::string name_;
  PolicyMaker maker_;
};

}  // namespace pagegrind
