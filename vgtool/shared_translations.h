// Lets the processes of one capture reuse each other's translations.
//
// A short process spends nearly all its time having code translated, and most of that code, the
// loader's and the C library's, is what the process before it ran. Valgrind gives every process the
// same addresses, so the same bytes at the same place get the same translation.
#pragma once

#include <string>

namespace pagegrind::tool {

// Does nothing if the session's store of translations cannot be reached.
void share_translations(const std::string& session_folder);
// For each system call. A process that gives up its privileges must not write code for the others.
void stop_sharing_on_change_of_user(unsigned call);

}  // namespace pagegrind::tool
