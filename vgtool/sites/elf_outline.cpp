#include "vgtool/sites/elf_outline.h"

#include <algorithm>
#include <string_view>

namespace pagegrind::tool {
namespace {

// Empty unless the file holds them all.
template <class T>
std::vector<T> read_items(Int file, std::uint64_t offset, std::uint64_t count) {
  vg_stat status{};
  if (VG_(fstat)(file, &status) != 0 || count > status.size / sizeof(T)) return {};
  std::vector<T> items(count);
  const SysRes got =
      system_call(__NR_pread64, file, word_of(items.data()), count * sizeof(T), offset);
  if (sr_isError(got) || sr_Res(got) != count * sizeof(T)) items.clear();
  return items;
}

class StringTable {
 public:
  StringTable(Int file, const Elf64_Shdr& section)
      : bytes_(read_items<char>(file, section.sh_offset, section.sh_size)) {
    bytes_.push_back('\0');
  }

  std::string_view at(std::size_t index) const {
    return index < bytes_.size() ? &bytes_[index] : "";
  }

 private:
  std::vector<char> bytes_;
};

}  // namespace

std::optional<ElfOutline> ElfOutline::read(Int file) {
  const auto headers = read_items<Elf64_Ehdr>(file, 0, 1);
  if (headers.empty() || VG_(memcmp)(headers[0].e_ident, ELFMAG, SELFMAG) != 0) return {};
  const Elf64_Ehdr& header = headers[0];
  ElfOutline outline;
  outline.segments_ = read_items<Elf64_Phdr>(file, header.e_phoff, header.e_phnum);
  const auto sections = read_items<Elf64_Shdr>(file, header.e_shoff, header.e_shnum);
  if (header.e_shstrndx >= sections.size()) return outline;

  const StringTable section_names(file, sections[header.e_shstrndx]);
  for (const Elf64_Shdr& section : sections) {
    const std::string_view name = section_names.at(section.sh_name);
    if (name.starts_with(".plt") || name == ".iplt") outline.stub_sections_.push_back(section);
    const bool has_symbols = section.sh_type == SHT_SYMTAB || section.sh_type == SHT_DYNSYM;
    if (has_symbols && section.sh_link < sections.size()) {
      outline.add_functions(file, section, sections[section.sh_link]);
    }
  }
  std::sort(outline.function_starts_.begin(), outline.function_starts_.end());
  return outline;
}

void ElfOutline::add_functions(Int file, const Elf64_Shdr& symbols, const Elf64_Shdr& names) {
  const StringTable strings(file, names);
  for (const Elf64_Sym& symbol :
       read_items<Elf64_Sym>(file, symbols.sh_offset, symbols.sh_size / sizeof(Elf64_Sym))) {
    if (ELF64_ST_TYPE(symbol.st_info) != STT_FUNC || symbol.st_shndx == SHN_UNDEF) continue;
    const std::string_view name = strings.at(symbol.st_name);
    // GCC moves a function's unlikely paths under such a name.
    if (name.ends_with(".cold")) continue;
    function_starts_.push_back(symbol.st_value);
    if (const Allocator* allocator = allocator_named(name))
      allocators_[symbol.st_value] = allocator;
  }
}

Addr ElfOutline::address_of(Off64T file_offset) const {
  for (const Elf64_Phdr& segment : segments_) {
    const Addr within = file_offset - segment.p_offset;
    if (segment.p_type == PT_LOAD && within < segment.p_filesz) return segment.p_vaddr + within;
  }
  return file_offset;
}

const Allocator* ElfOutline::allocator_at(Addr address) const {
  const auto found = allocators_.find(address);
  return found == allocators_.end() ? nullptr : found->second;
}

bool ElfOutline::is_stub(Addr address) const {
  return std::ranges::any_of(stub_sections_, [&](const Elf64_Shdr& section) {
    return address - section.sh_addr < section.sh_size;
  });
}

bool ElfOutline::leaves_function(Addr from, Addr to) const {
  if (is_stub(to)) return true;
  const auto next = std::ranges::upper_bound(function_starts_, to);
  if (next == function_starts_.begin() || next[-1] != to) return false;
  return from < to || (next != function_starts_.end() && from >= *next);
}

}  // namespace pagegrind::tool
