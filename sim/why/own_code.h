// Tells the user's own code from the system's libraries, the language's and the allocators.
#pragma once

#include <string>
#include <string_view>

#include "sim/base/sites.h"

namespace pagegrind::why {

bool is_allocator(const CodeLocation& frame);
bool is_own_code(const CodeLocation& frame);

// "std::vector<int>::at(long) const" as "std::vector<...>::at(...) const".
std::string without_arguments(std::string_view function);

}  // namespace pagegrind::why
