// What every page that we write has in common.
#pragma once

#include <string>
#include <string_view>

namespace pagegrind {

// Puts the JSON into the page's empty <script type="application/json" id="ID"> element.
void embed_json(std::string& page, std::string_view id, std::string_view json);

}  // namespace pagegrind
