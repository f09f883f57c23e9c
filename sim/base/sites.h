// The names of the code behind a trace's accesses, as a tree of call stacks.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "sim/base/access.h"

namespace pagegrind {

// One frame of a call stack. An inlined call is a frame too.
struct CodeLocation {
  std::string function;  // demangled; empty in stripped code
  std::string file;      // the source file; empty without debug information
  std::uint32_t line = 0;
  std::string object;        // the path of the executable or library; empty for generated code
  std::uint64_t offset = 0;  // in that object, or else the address
  bool inlined = false;      // into its caller

  bool operator==(const CodeLocation&) const = default;
};

struct Site {
  SiteId caller = kNoSite;     // kNoSite for the outermost frame
  std::uint32_t location = 0;  // an index into SiteTable::locations

  bool operator==(const Site&) const = default;
};

struct SiteTable {
  std::vector<CodeLocation> locations;
  std::vector<Site> sites;  // by SiteId; the first stands for kNoSite, and means nothing

  bool operator==(const SiteTable&) const = default;
};

}  // namespace pagegrind
