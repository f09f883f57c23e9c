// The index is the segment .eh_frame_hdr, which the Linux Standard Base describes.
#include "sim/capture/function_starts.h"

#include <dwarf.h>
#include <gelf.h>

#include <algorithm>
#include <cstring>

namespace pagegrind {
namespace {

struct UnwindIndexHeader {
  std::uint8_t version;
  std::uint8_t frames_encoding;
  std::uint8_t count_encoding;
  std::uint8_t entry_encoding;
  std::int32_t frames;
  std::uint32_t count;

  // The one form that linkers write.
  bool is_usual() const {
    return version == 1 && frames_encoding == (DW_EH_PE_pcrel | DW_EH_PE_sdata4) &&
           count_encoding == DW_EH_PE_udata4 &&
           entry_encoding == (DW_EH_PE_datarel | DW_EH_PE_sdata4);
  }
};

// Both are relative to the segment.
struct UnwindIndexEntry {
  std::int32_t function;
  std::int32_t description;
};

std::vector<std::uint64_t> starts_in(const Elf_Data* segment, std::uint64_t address) {
  UnwindIndexHeader header{};
  if (segment == nullptr || segment->d_size < sizeof header) return {};
  const auto* bytes = static_cast<const char*>(segment->d_buf);
  std::memcpy(&header, bytes, sizeof header);
  const std::size_t room = (segment->d_size - sizeof header) / sizeof(UnwindIndexEntry);
  if (!header.is_usual() || header.count > room) return {};

  std::vector<std::uint64_t> starts(header.count);
  for (std::size_t i = 0; i < starts.size(); ++i) {
    UnwindIndexEntry entry{};
    std::memcpy(&entry, bytes + sizeof header + i * sizeof entry, sizeof entry);
    starts[i] = address + entry.function;
  }
  std::ranges::sort(starts);
  return starts;
}

}  // namespace

std::vector<std::uint64_t> function_starts(Elf* file) {
  GElf_Phdr segment{};
  for (int i = 0; gelf_getphdr(file, i, &segment) != nullptr; ++i) {
    if (segment.p_type != PT_GNU_EH_FRAME) continue;
    const auto offset = static_cast<std::int64_t>(segment.p_offset);
    return starts_in(elf_getdata_rawchunk(file, offset, segment.p_filesz, ELF_T_BYTE),
                     segment.p_vaddr);
  }
  return {};
}

}  // namespace pagegrind
