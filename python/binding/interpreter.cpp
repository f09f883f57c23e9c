#include "python/binding/interpreter.h"

#include <absl/cleanup/cleanup.h>

#include "python/binding/policy.h"

namespace pagegrind::python {

void Interpreter::add_policy(std::string name, pybind11::handle type) {
  policies_.emplace_back(name, [this, name, type](const Context& context) {
    return start_policy(name, type, context, gil_);
  });
}

void Interpreter::show_progress(std::string_view line) {
  // A busy Python thread makes us wait for the lock, so it is not asked for each time.
  constexpr std::chrono::milliseconds kPause{100};
  // Also at Ctrl-C: the work then waits for its threads, which may wait for a Python thread's pipe.
  const absl::Cleanup release = [this] { gil_.drop(); };
  if (Clock::now() < next_progress_) return;
  gil_.take();
  if (PyErr_CheckSignals() != 0) throw pybind11::error_already_set();
  on_progress_(pybind11::bytes(line));
  next_progress_ = Clock::now() + kPause;
}

std::vector<const PolicyInfo*> Interpreter::policies() const {
  std::vector<const PolicyInfo*> all;
  all.reserve(policies_.size());
  for (const PolicyInfo& info : policies_) all.push_back(&info);
  return all;
}

}  // namespace pagegrind::python
