// libdw's own searches need .debug_aranges, which Clang does not write, and walk a whole unit for
// each address. With all addresses known at once, each unit is walked at most once.

#include "sim/capture/source_lines.h"

#include <absl/container/flat_hash_map.h>
#include <dwarf.h>

#include <algorithm>
#include <filesystem>
#include <string>
#include <vector>

#include "sim/capture/demangle.h"

namespace pagegrind {
namespace {

// Calls visit(index) for each address within the entry's code.
template <class Visit>
void for_each_within(Dwarf_Die& entry, std::span<const std::uint64_t> addresses, Visit visit) {
  Dwarf_Addr base = 0;
  Dwarf_Addr start = 0;
  Dwarf_Addr end = 0;
  for (std::ptrdiff_t next = 0; (next = dwarf_ranges(&entry, next, &base, &start, &end)) > 0;) {
    if (start <= 1) continue;  // the linker discarded it
    for (auto at = std::ranges::lower_bound(addresses, start); at != addresses.end() && *at < end;
         ++at) {
      visit(static_cast<std::size_t>(at - addresses.begin()));
    }
  }
}

const char* text_attribute(Dwarf_Die& entry, unsigned name) {
  Dwarf_Attribute attribute;
  return dwarf_formstring(dwarf_attr_integrate(&entry, name, &attribute));
}

Dwarf_Word number_attribute(Dwarf_Die& entry, unsigned name) {
  Dwarf_Attribute attribute;
  Dwarf_Word value = 0;
  return dwarf_formudata(dwarf_attr(&entry, name, &attribute), &value) == 0 ? value : 0;
}

std::string name_of_function(Dwarf_Die& entry) {
  for (const unsigned attribute : {DW_AT_linkage_name, DW_AT_MIPS_linkage_name, DW_AT_name}) {
    if (const char* name = text_attribute(entry, attribute)) return function_name(name);
  }
  return {};
}

class UnitNamer {
 public:
  // `tree` is the unit itself, or its other half in a .dwo file.
  UnitNamer(Dwarf_Die unit, Dwarf_Die tree, std::span<const std::uint64_t> addresses)
      : unit_(unit), addresses_(addresses) {
    if (const char* folder = text_attribute(unit_, DW_AT_comp_dir)) folder_ = folder;
    std::size_t count = 0;
    dwarf_getsrcfiles(&unit_, &files_, &count);
    find_scopes(tree, nullptr, 0);
  }

  void name(std::size_t index, InlineChain& chain) {
    for (Dwarf_Die& scope : scopes_[index]) {
      if (dwarf_tag(&scope) == DW_TAG_inlined_subroutine) {
        const Dwarf_Word file = number_attribute(scope, DW_AT_call_file);
        place(chain.back(), dwarf_filesrc(files_, file, nullptr, nullptr),
              number_attribute(scope, DW_AT_call_line));
        chain.push_back({.object = chain[0].object, .offset = chain[0].offset, .inlined = true});
      }
      if (chain.back().function.empty()) chain.back().function = name_of_function(scope);
    }
    Dwarf_Line* row = dwarf_getsrc_die(&unit_, addresses_[index]);
    if (int line = 0; dwarf_lineno(row, &line) == 0) {
      place(chain.back(), dwarf_linesrc(row, nullptr, nullptr), line);
    }
  }

 private:
  static constexpr int kDeepestEntry = 1024;

  // `outer` is the innermost function or inlined call that the parent lies in.
  void find_scopes(Dwarf_Die& parent, const void* outer, int depth) {
    Dwarf_Die entry;
    if (depth == kDeepestEntry || dwarf_child(&parent, &entry) != 0) return;
    do {
      const int tag = dwarf_tag(&entry);
      const bool is_scope = tag == DW_TAG_subprogram || tag == DW_TAG_inlined_subroutine;
      if (is_scope) add_scope(entry, tag == DW_TAG_subprogram ? nullptr : outer);
      // Even a function without any of the addresses may describe a lambda that has some.
      find_scopes(entry, is_scope ? entry.addr : outer, depth + 1);
    } while (dwarf_siblingof(&entry, &entry) == 0);
  }

  void add_scope(Dwarf_Die& entry, const void* outer) {
    for_each_within(entry, addresses_, [&](std::size_t index) {
      std::vector<Dwarf_Die>& scopes = scopes_[index];
      if ((scopes.empty() ? nullptr : scopes.back().addr) == outer) scopes.push_back(entry);
    });
  }

  void place(CodeLocation& frame, const char* file, Dwarf_Word line) {
    if (file == nullptr) return;
    const auto [entry, is_new] = paths_.try_emplace(file);
    if (is_new) {
      // A relative folder, as in Debian's packages, is already part of the name.
      entry->second = (folder_.is_absolute() ? folder_ / file : file).lexically_normal();
    }
    frame.file = entry->second;
    frame.line = static_cast<std::uint32_t>(line);
  }

  Dwarf_Die unit_;
  std::span<const std::uint64_t> addresses_;
  std::filesystem::path folder_;
  Dwarf_Files* files_ = nullptr;
  absl::flat_hash_map<const char*, std::string> paths_;
  // By the index of an address: its function, and the inlined calls from the outermost on.
  absl::flat_hash_map<std::size_t, std::vector<Dwarf_Die>> scopes_;
};

}  // namespace

void add_source_lines(Dwarf& dwarf, std::span<const std::uint64_t> addresses,
                      std::span<InlineChain> chains) {
  // Several units may claim an inline function's one copy.
  std::vector<bool> is_named(addresses.size());
  Dwarf_Die unit;
  Dwarf_Die split{};
  std::uint8_t type = 0;
  for (Dwarf_CU* at = nullptr;
       dwarf_get_units(&dwarf, at, &at, nullptr, &type, &unit, &split) == 0;) {
    if (type != DW_UT_compile && type != DW_UT_skeleton) continue;
    std::vector<std::size_t> within;
    for_each_within(unit, addresses, [&](std::size_t index) {
      if (!is_named[index]) within.push_back(index);
      is_named[index] = true;
    });
    if (within.empty()) continue;
    UnitNamer namer(unit, split.addr != nullptr ? split : unit, addresses);
    for (const std::size_t index : within) namer.name(index, chains[index]);
  }
}

}  // namespace pagegrind
