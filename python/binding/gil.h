// Built-in work runs without Python's global lock. Whatever needs the interpreter takes the lock,
// and keeps it until the work next reports progress: a policy is called millions of times a second,
// and taking the lock for each call would cost more than the call.
#pragma once

#include <pybind11/pybind11.h>

#include <utility>

namespace pagegrind::python {

// It is for the thread that made it, which then held the lock.
class LooseGil {
 public:
  LooseGil() = default;
  LooseGil(const LooseGil&) = delete;
  ~LooseGil() { take(); }

  void take() {
    if (saved_ != nullptr) PyEval_RestoreThread(std::exchange(saved_, nullptr));
  }
  void drop() {
    if (saved_ == nullptr) saved_ = PyEval_SaveThread();
  }

 private:
  PyThreadState* saved_ = nullptr;
};

}  // namespace pagegrind::python
