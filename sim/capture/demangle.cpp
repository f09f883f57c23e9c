#include "sim/capture/demangle.h"

// Or libiberty would declare its own.
#define HAVE_DECL_BASENAME 1
#include <libiberty/demangle.h>

#include <cstdlib>
#include <memory>

namespace pagegrind {

std::string function_name(std::string_view symbol) {
  for (const std::string_view suffix :
       {"@", ".cold", ".part.", ".constprop.", ".isra.", ".lto_priv.", ".llvm."}) {
    const std::size_t start = symbol.find(suffix);
    // Rust writes "::" as two dots.
    if (start != std::string_view::npos && start > 0 && symbol[start - 1] != '.') {
      symbol = symbol.substr(0, start);
    }
  }
  std::string name(symbol);
  const std::unique_ptr<char, decltype(&std::free)> demangled(
      cplus_demangle(name.c_str(), DMGL_AUTO | DMGL_PARAMS | DMGL_ANSI | DMGL_RET_DROP), std::free);
  if (demangled) name = demangled.get();
  return name;
}

}  // namespace pagegrind
