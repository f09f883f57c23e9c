#include "vgtool/sites/allocators.h"

#include <initializer_list>

namespace pagegrind::tool {
namespace {

constexpr Allocator kLikeMalloc{.size = 0};
constexpr Allocator kLikeFree{.old = 0};

struct NamedAllocator {
  std::string_view name;
  Allocator allocator;
};

constexpr NamedAllocator kAllocatorsOfC[] = {
    {"malloc", kLikeMalloc},
    {"mallocx", kLikeMalloc},
    {"valloc", kLikeMalloc},
    {"pvalloc", kLikeMalloc},
    {"calloc", {.size = 1, .count = 0}},
    {"memalign", {.size = 1}},
    {"aligned_alloc", {.size = 1}},
    {"posix_memalign", {.size = 2, .result = 0}},
    {"realloc", {.size = 1, .old = 0}},
    {"rallocx", {.size = 1, .old = 0}},
    {"reallocarray", {.size = 2, .count = 1, .old = 0}},
    {"free", kLikeFree},
    {"free_sized", kLikeFree},
    {"free_aligned_sized", kLikeFree},
    {"dallocx", kLikeFree},
    {"sdallocx", kLikeFree},
};

constexpr NamedAllocator kAllocatorsOfRust[] = {
    {"__rust_alloc", kLikeMalloc},
    {"__rust_alloc_zeroed", kLikeMalloc},
    {"__rust_realloc", {.size = 3, .old = 0}},
    {"__rust_dealloc", kLikeFree},
};

// Removes the first of the prefixes that the symbol has.
bool take_prefix(std::string_view& symbol, std::initializer_list<std::string_view> prefixes) {
  for (const std::string_view prefix : prefixes) {
    if (!symbol.starts_with(prefix)) continue;
    symbol.remove_prefix(prefix.size());
    return true;
  }
  return false;
}

// The global operators new and delete. Placement forms have other parameters, and allocate nothing.
const Allocator* operator_named(std::string_view symbol) {
  const bool is_new = take_prefix(symbol, {"_Znwm", "_Znam"});
  if (!is_new && !take_prefix(symbol, {"_ZdlPvm", "_ZdaPvm", "_ZdlPv", "_ZdaPv"})) return nullptr;
  take_prefix(symbol, {"St11align_val_t"});
  take_prefix(symbol, {"RKSt9nothrow_t"});
  if (!symbol.empty()) return nullptr;
  return is_new ? &kLikeMalloc : &kLikeFree;
}

}  // namespace

const Allocator* allocator_named(std::string_view symbol) {
  if (symbol.starts_with("_Z")) return operator_named(symbol);
  // Recent compilers mangle these, and the plain name then ends the symbol.
  for (const auto& [name, allocator] : kAllocatorsOfRust) {
    if (symbol == name || (symbol.starts_with("_R") && symbol.ends_with(name))) return &allocator;
  }
  // What jemalloc and tcmalloc call them when they do not replace the C library's.
  take_prefix(symbol, {"je_", "_rjem_", "tc_"});
  for (const auto& [name, allocator] : kAllocatorsOfC) {
    if (symbol == name) return &allocator;
  }
  return nullptr;
}

}  // namespace pagegrind::tool
