// An explanation as one page that opens offline, with a flame graph and tables.
#pragma once

#include <string>

#include "sim/why/show/view.h"

namespace pagegrind::why {

// It stays under 5 MB, by leaving out the smallest frames and rows.
std::string explanation_html(const View& view);

}  // namespace pagegrind::why
