// Python as the host of a command.
#pragma once

#include <pybind11/pybind11.h>

#include <chrono>
#include <list>
#include <string>
#include <vector>

#include "python/binding/gil.h"
#include "sim/io/host.h"
#include "sim/plugin/run_time.h"

namespace pagegrind::python {

class Interpreter final : public Host {
 public:
  // `on_progress` is given each line. The caller keeps it, and the policies' classes, alive.
  explicit Interpreter(pybind11::handle on_progress) : on_progress_(on_progress) {}

  // A command with such a policy must run on one thread.
  void add_policy(std::string name, pybind11::handle type);

  // Releases the lock for the work.
  template <class Work>
  auto run(const Work& work) {
    gil_.drop();
    auto result = work();
    gil_.take();
    return result;
  }

  const std::string& printed() const { return printed_; }
  const std::vector<std::string>& notes() const { return notes_; }

 private:
  using Clock = std::chrono::steady_clock;

  void print(std::string_view text) override { printed_ += text; }
  void note(std::string_view message) override { notes_.emplace_back(message); }
  void show_progress(std::string_view line) override;
  std::vector<const PolicyInfo*> policies() const override;

  LooseGil gil_;
  pybind11::handle on_progress_;
  Clock::time_point next_progress_;
  std::list<RunTimePolicyInfo> policies_;
  std::string printed_;
  std::vector<std::string> notes_;
};

}  // namespace pagegrind::python
