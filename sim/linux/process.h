// A process's memory and its descriptors.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <map>
#include <memory>
#include <string>

#include "sim/linux/file.h"
#include "sim/linux/page_tables.h"

namespace pagegrind::mm {

struct VirtualMemory : AddressSpace {
  using AddressSpace::AddressSpace;

  absl::flat_hash_map<FileId, std::shared_ptr<OpenFile>> mapped_files;
  absl::flat_hash_map<std::uint32_t, SwapReadAhead> swap_read_ahead;  // by Mapping::serial
};

struct Process {
  // The child of a vfork has its parent's.
  std::shared_ptr<VirtualMemory> memory;
  std::map<std::uint32_t, std::shared_ptr<OpenFile>> descriptors;
  std::string program;
};

}  // namespace pagegrind::mm
