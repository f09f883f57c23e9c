// Tells whether a second thread would have a core to itself. If it had not, it would only slow the
// program's processes down.
#pragma once

#include "vgtool/protocol.h"

namespace pagegrind::tool {

// A process counts as busy for as long as it keeps asking.
bool has_spare_core(session::Control& control);

}  // namespace pagegrind::tool
