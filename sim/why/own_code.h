// Tells the user's own code from the system's libraries, the language's and the allocators.
#pragma once

#include <string>
#include <string_view>

#include "sim/base/sites.h"

namespace pagegrind::why {

bool is_allocator(const CodeLocation& frame);
// With `or_library`, all but the languages' own libraries count as the user's code too.
bool is_own_code(const CodeLocation& frame, bool or_library = false);
// Whether the executable does little more than call a library, as gedit's does.
bool is_launcher(const SiteTable& table);

// "std::vector<int>::at(long) const" as "std::vector<...>::at(...) const".
std::string without_arguments(std::string_view function);

}  // namespace pagegrind::why
