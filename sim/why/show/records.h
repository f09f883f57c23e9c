// An explanation's table for other programs. docs/why.md defines the columns.
#pragma once

#include <string>

#include "sim/result/json_fields.h"
#include "sim/why/show/view.h"

namespace pagegrind::why {

// A member for each column, which is null where it does not apply.
Json entry_json(const Entry& entry, const View& view);

std::string explanation_csv(const View& view);
std::string explanation_json(const View& view);

}  // namespace pagegrind::why
