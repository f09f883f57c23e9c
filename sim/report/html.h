// The results as one page that needs nothing else. Its sources are in page/.
#pragma once

#include <string>

#include "sim/result/results.h"

namespace pagegrind {

// `curve_rows` are further sizes of memory, which only the curves show.
std::string results_html(const Results& results, const std::vector<Row>& curve_rows = {});

}  // namespace pagegrind
