// How a sweep tells its caller how far it is, and how the caller cancels it.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>

#include "sim/io/error.h"

namespace pagegrind {

struct SweepProgress {
  std::string_view stage;          // "reading" in the first pass over the trace, then "simulating"
  std::uint64_t references = 0;    // so far in this pass
  std::optional<double> fraction;  // of the stage, from 0 to 1, where its length is known
};

// Is called often, and only on the thread that started the sweep. It returns false to cancel. What
// it throws also stops the sweep, and comes back to the caller.
using OnProgress = std::function<bool(const SweepProgress&)>;

class Cancelled : public Error {
 public:
  Cancelled() : Error("cancelled") {}
};

// Shows a line on the terminal, which goes when the function and its copies do.
OnProgress progress_on_terminal(bool while_reading = true);

}  // namespace pagegrind
