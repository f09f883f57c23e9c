#include "sim/why/own_code.h"

#include <algorithm>
#include <initializer_list>

namespace pagegrind::why {
namespace {

using Words = std::initializer_list<std::string_view>;

bool starts_with_any(std::string_view text, Words starts) {
  return std::ranges::any_of(starts, [&](auto start) { return text.starts_with(start); });
}

bool contains_any(std::string_view text, Words parts) {
  return std::ranges::any_of(parts, [&](auto part) { return text.find(part) != text.npos; });
}

// How long the sign of an operator is, if the name so far ends with that word.
std::size_t operator_sign(std::string_view before, std::string_view rest) {
  if (!before.ends_with("operator")) return 0;
  return rest.starts_with("()") ? 2 : std::min(rest.find_first_not_of("<>=-"), rest.size());
}

// Without the return type that a template's name starts with.
std::string qualified_name(std::string_view function) {
  // Rust writes <Type as Trait>::method.
  if (function.starts_with('<')) {
    return std::string(
        function.substr(std::min(function.find_first_not_of("<[&"), function.size())));
  }
  std::string name = without_arguments(function);
  std::size_t end = name.find("(...)");
  while (end != name.npos && (end == 0 || name[end - 1] == ' ' || name[end - 1] == ':')) {
    end = name.find("(...)", end + 1);  // past "(anonymous namespace)"
  }
  name.resize(std::min({end, name.find("operator "), name.size()}));
  return name.substr(name.rfind(' ') + 1);
}

bool is_system_library(std::string_view object) {
  return starts_with_any(object, {"/lib", "/usr/lib"}) && contains_any(object, {".so"});
}

bool is_runtime_library(std::string_view object) {
  return contains_any(
      object, {"/libc.so", "/ld-linux", "/libm.so", "/libgcc_s", "/libstdc++", "/libc++",
               "/libglib-2", "/libgobject-2", "/libjemalloc", "/libtcmalloc", "/vgpreload_"});
}

}  // namespace

std::string without_arguments(std::string_view function) {
  std::string brief;
  std::size_t depth = 0;
  for (std::size_t i = 0; i < function.size(); ++i) {
    const char letter = function[i];
    if (const std::size_t sign = operator_sign(function.substr(0, i), function.substr(i))) {
      if (depth == 0) brief += function.substr(i, sign);
      i += sign - 1;
    } else if (letter == '<' || letter == '(') {
      if (depth++ == 0) brief += letter == '<' ? "<...>" : "(...)";
    } else if (depth == 0) {
      brief += letter;
    } else if (letter == ')' || (letter == '>' && function[i - 1] != '-')) {
      --depth;
    }
  }
  return depth == 0 ? brief : std::string(function);
}

bool is_allocator(const CodeLocation& frame) {
  const Words names{"malloc",   "calloc",  "realloc",        "reallocarray",  "free",
                    "memalign", "valloc",  "posix_memalign", "aligned_alloc", "mallocx",
                    "rallocx",  "strdup",  "strndup",        "xmalloc",       "xcalloc",
                    "xrealloc", "xstrdup", "mmap",           "mmap64",        "mremap",
                    "sysmalloc"};
  return std::ranges::count(names, frame.function) > 0 ||
         starts_with_any(frame.function, {"operator new", "operator delete", "__libc_malloc",
                                          "__libc_calloc", "__libc_realloc", "__GI___libc_",
                                          "_int_malloc", "je_", "tc_", "tcmalloc::", "_rjem_"});
}

bool is_launcher(const SiteTable& table) {
  std::size_t own = 0;
  for (const CodeLocation& frame : table.locations) {
    if (frame.object.empty() || is_system_library(frame.object)) continue;
    if (!frame.file.empty()) return false;
    ++own;
  }
  return own * 100 < table.locations.size();
}

bool is_own_code(const CodeLocation& frame, bool or_library) {
  const bool in_system_library =
      is_runtime_library(frame.object) || (!or_library && is_system_library(frame.object));
  const bool in_system_header =
      starts_with_any(frame.file, {"/usr/include/", "/usr/lib/"}) ||
      contains_any(frame.file, {"/include/c++/", "/rust/deps/", "/.cargo/registry/",
                                "library/core/src/", "library/alloc/src/", "library/std/src/"});
  // For a program that is linked statically, or has no debug information.
  const bool has_system_name =
      frame.function == "_start" ||
      starts_with_any(qualified_name(frame.function),
                      {"std::", "__", "_IO_", "_dl_", "_int_",
                       "alloc::alloc::", "alloc::vec::", "alloc::raw_vec::", "alloc::string::",
                       "core::ptr::", "core::ops::", "core::iter::", "hashbrown::"});
  return !in_system_library && !in_system_header && !has_system_name && !is_allocator(frame);
}

}  // namespace pagegrind::why
