// A program that handles its own faults, as collectors and JITs do, may look at its registers and
// resume, so they must be exact wherever it can fault. That slows translated code, so it begins
// only when the process installs such a handler.
#pragma once

namespace pagegrind::tool {

// Chooses the cheapest rule, before Valgrind's options can ask for another.
void keep_registers_loosely();
// To call when the action of a signal has changed.
void keep_registers_for_handlers();

}  // namespace pagegrind::tool
