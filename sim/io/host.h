// A program that runs commands inside its own process, as Python does. While a Host lives, it takes
// the place of the terminal for the thread that made it.
#pragma once

#include <string_view>
#include <vector>

#include "sim/policy/info.h"

namespace pagegrind {

class Host {
 public:
  Host();
  Host(const Host&) = delete;
  virtual ~Host();

  // Null if this thread has none.
  static Host* current();

  virtual void print(std::string_view text) = 0;
  virtual void note(std::string_view message) = 0;
  // Is called often. What it throws stops the command, and comes back to the host.
  virtual void show_progress(std::string_view line) = 0;
  // They can be named as those of a plug-in can.
  virtual std::vector<const PolicyInfo*> policies() const = 0;

 private:
  Host* outer_;
};

}  // namespace pagegrind
