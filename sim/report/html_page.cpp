#include "sim/report/html_page.h"

#include <absl/strings/str_replace.h>
#include <fmt/core.h>

namespace pagegrind {

void embed_json(std::string& page, std::string_view id, std::string_view json) {
  const std::string element = fmt::format(R"(<script type="application/json" id="{}">)", id);
  // Only "<" can end a script element early, and JSON has it only within strings.
  page.insert(page.find(element) + element.size(),
              absl::StrReplaceAll({json.data(), json.size()}, {{"<", "\\u003c"}}));
}

}  // namespace pagegrind
