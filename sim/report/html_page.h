// What every page that we write has in common.
#pragma once

#include <string>
#include <string_view>

// Defines `name` as the text that pagegrind_page() in cmake/ReportPage.cmake made for this file.
#define PAGEGRIND_EMBED_PAGE(name)                                                               \
  asm(".pushsection .rodata\n" #name ":\n.incbin \"" PAGEGRIND_PAGE "\"\n.byte 0\n.popsection"); \
  extern "C" [[gnu::visibility("hidden")]] const char name[]  // NOLINT(bugprone-macro-parentheses)

namespace pagegrind {

// Puts the JSON into the page's empty <script type="application/json" id="ID"> element.
void embed_json(std::string& page, std::string_view id, std::string_view json);

}  // namespace pagegrind
