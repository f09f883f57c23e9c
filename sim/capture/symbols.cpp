#include "sim/capture/symbols.h"

#include <elfutils/libdwfl.h>
#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <memory>
#include <optional>
#include <string_view>
#include <tuple>

#include "sim/capture/demangle.h"
#include "sim/capture/function_starts.h"
#include "sim/capture/source_lines.h"

namespace pagegrind {
namespace {

// While it lives, libdw asks no server for debug files. It has no other switch for that.
class WithoutDebuginfod {
 public:
  WithoutDebuginfod() {
    if (const char* servers = std::getenv(kVariable)) servers_ = servers;
    ::unsetenv(kVariable);
  }
  WithoutDebuginfod(const WithoutDebuginfod&) = delete;
  ~WithoutDebuginfod() {
    if (servers_) ::setenv(kVariable, servers_->c_str(), 1);
  }

 private:
  static constexpr const char* kVariable = "DEBUGINFOD_URLS";
  std::optional<std::string> servers_;
};

struct FunctionSymbol {
  std::uint64_t start;
  std::uint64_t size;
  std::string_view name;
  bool is_local;

  // Of several names for one function, the least is the one that a programmer would know.
  auto order() const {
    return std::tuple(start, is_local, name.find_first_not_of('_'), name.size(), name);
  }
};

// Sorted, with one for each start. libdw's own search reads the whole table for every address.
std::vector<FunctionSymbol> function_symbols(Dwfl_Module* module) {
  std::vector<FunctionSymbol> functions;
  for (int i = 0, count = dwfl_module_getsymtab(module); i < count; ++i) {
    GElf_Sym symbol{};
    GElf_Addr start = 0;
    const char* name =
        dwfl_module_getsym_info(module, i, &symbol, &start, nullptr, nullptr, nullptr);
    const int type = GELF_ST_TYPE(symbol.st_info);
    if (name == nullptr || symbol.st_shndx == SHN_UNDEF) continue;
    if (type != STT_FUNC && type != STT_GNU_IFUNC) continue;
    const std::string_view versioned = name;
    functions.push_back({start, symbol.st_size, versioned.substr(0, versioned.find('@')),
                         GELF_ST_BIND(symbol.st_info) == STB_LOCAL});
  }
  std::ranges::sort(functions, {}, &FunctionSymbol::order);
  const auto same_start = [](const auto& a, const auto& b) { return a.start == b.start; };
  functions.erase(std::unique(functions.begin(), functions.end(), same_start), functions.end());
  return functions;
}

void add_functions(Dwfl_Module* module, std::span<InlineChain> chains) {
  const std::vector<FunctionSymbol> functions = function_symbols(module);
  for (InlineChain& chain : chains) {
    CodeLocation& frame = chain.front();
    const auto next = std::ranges::upper_bound(functions, frame.offset, {}, &FunctionSymbol::start);
    // Stripped code lies between the few functions that keep a name.
    if (next == functions.begin() || frame.offset - next[-1].start >= next[-1].size) continue;
    frame.function = function_name(next[-1].name);
  }
}

// So that the instructions of a stripped function still count together.
void name_the_rest_by_offset(Dwfl_Module* module, const std::string& path,
                             std::span<InlineChain> chains) {
  Dwarf_Addr bias = 0;
  const std::vector<std::uint64_t> starts = function_starts(dwfl_module_getelf(module, &bias));
  for (InlineChain& chain : chains) {
    CodeLocation& frame = chain.front();
    const auto next = std::ranges::upper_bound(starts, frame.offset);
    if (!frame.function.empty() || next == starts.begin()) continue;
    frame.function = fmt::format("{}+{:#x}", path.substr(path.rfind('/') + 1), next[-1]);
  }
}

}  // namespace

std::vector<InlineChain> name_addresses(Descriptor file, const std::string& path,
                                        std::span<const std::uint64_t> addresses) {
  std::vector<InlineChain> chains;
  chains.reserve(addresses.size());
  for (const std::uint64_t address : addresses)
    chains.push_back({{.object = path, .offset = address}});
  if (!file) return chains;

  static constexpr Dwfl_Callbacks kCallbacks{.find_debuginfo = dwfl_standard_find_debuginfo};
  const WithoutDebuginfod offline;
  const std::unique_ptr<Dwfl, decltype(&dwfl_end)> session(dwfl_begin(&kCallbacks), dwfl_end);
  // On success it keeps the descriptor. With no bias, its addresses are the file's.
  Dwfl_Module* module =
      dwfl_report_elf(session.get(), path.c_str(), path.c_str(), file.get(), 0, true);
  if (module == nullptr) return chains;
  file.release();
  dwfl_report_end(session.get(), nullptr, nullptr);

  add_functions(module, chains);
  Dwarf_Addr bias = 0;
  if (Dwarf* dwarf = dwfl_module_getdwarf(module, &bias); dwarf != nullptr && bias == 0) {
    add_source_lines(*dwarf, addresses, chains);
  }
  name_the_rest_by_offset(module, path, chains);
  return chains;
}

}  // namespace pagegrind
