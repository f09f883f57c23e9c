// The answer of `size` in each form that it is written in. docs/size.md describes them.
#pragma once

#include <string>

#include "sim/size/sizing.h"

namespace pagegrind {

// The sentences and the curve, for a terminal.
std::string sizing_text(const Sizing& sizing);
// One row, of the answer.
std::string sizing_csv(const Sizing& sizing);
// The same members, then the curves and the memory over the run.
std::string sizing_json(const Sizing& sizing);
// A page that needs nothing else. Its sources are in page/.
std::string sizing_html(const Sizing& sizing);

}  // namespace pagegrind
