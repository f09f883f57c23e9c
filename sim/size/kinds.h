// The kinds of memory that make up the peak.
#pragma once

#include <array>

#include "sim/engine/usage.h"

namespace pagegrind {

struct MemoryKind {
  const char* key;  // in JSON and CSV
  const char* words;
  Pages Usage::*pages;
};

inline constexpr std::array kMemoryKinds{
    MemoryKind{"anonymous_bytes", "anonymous memory", &Usage::anonymous},
    MemoryKind{"mapped_files_bytes", "mapped files", &Usage::mapped_files},
    MemoryKind{"page_cache_bytes", "other page cache", &Usage::page_cache},
    MemoryKind{"shared_bytes", "shared memory", &Usage::shared},
    MemoryKind{"page_tables_bytes", "page tables", &Usage::page_tables},
};

}  // namespace pagegrind
