// The little that the tool must know of an executable or library while the program runs. It comes
// from the headers and the symbol tables; the driver reads the debug information afterwards.
#pragma once

#include <absl/container/flat_hash_map.h>
#include <elf.h>

#include <optional>
#include <vector>

#include "vgtool/sites/allocators.h"
#include "vgtool/valgrind_api.h"

namespace pagegrind::tool {

// Addresses are those that the file itself uses, before it is loaded.
class ElfOutline {
 public:
  // Nothing if the file is not ELF. What is damaged or missing is left out.
  static std::optional<ElfOutline> read(Int file);

  Addr address_of(Off64T file_offset) const;
  // Null unless an allocator's function starts here.
  const Allocator* allocator_at(Addr address) const;
  // Whether the address is in the procedure linkage table, which only passes calls on.
  bool is_stub(Addr address) const;
  // Whether a jump leads to the start of another function.
  bool leaves_function(Addr from, Addr to) const;

 private:
  void add_functions(Int file, const Elf64_Shdr& symbols, const Elf64_Shdr& names);

  std::vector<Elf64_Phdr> segments_;
  std::vector<Elf64_Shdr> stub_sections_;
  std::vector<Addr> function_starts_;  // sorted
  absl::flat_hash_map<Addr, const Allocator*> allocators_;
};

}  // namespace pagegrind::tool
