// An explanation for a terminal.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "sim/why/show/view.h"

namespace pagegrind::why {

// Sentences that say what was simulated, what that cost, and what to beware of.
std::vector<std::string> opening_sentences(const View& view);

// Without `most_rows`, only the few that matter. Names are shortened to fit the width.
std::string explanation_text(const View& view, std::optional<std::size_t> most_rows,
                             std::size_t width = SIZE_MAX);

}  // namespace pagegrind::why
