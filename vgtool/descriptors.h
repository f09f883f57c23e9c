// Which file each of the program's descriptors stands for. It asks the kernel when it first meets
// one, so it does not matter how the program came by it.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <string>

#include "sim/base/event.h"

namespace pagegrind::tool {

// A file's identity. See sim/trace/file_table.h.
struct Inode {
  std::uint64_t device = 0;
  std::uint64_t number = 0;
};

// Tells the recorder of a file, and returns its alias. `flags` are FileFlags.
FileId introduce_file(Inode inode, std::string name, Bytes size, std::uint32_t flags,
                      bool is_nameless = false);
void report_unlink(Inode inode);
void report_size(Inode inode, Bytes size);

// The FileFlags of the file at the path.
std::uint32_t flags_of_file(const char* path);

class Descriptors {
 public:
  struct Open {
    FileId file = kNoFile;  // none unless it is a regular file with contents of its own
    Inode inode;
    bool appends = false;
    bool is_valgrinds = false;
  };

  Open find(int descriptor);
  // The descriptor has just been made or changed. `is_created` is for a new file with no name.
  Open renew(int descriptor, bool is_created = false);
  void close(std::uint32_t first, std::uint32_t last);

  // For a mapping of what is no regular file; none for /dev/zero, which gives plain memory.
  static FileId introduce_device(int descriptor);

 private:
  static Open describe(int descriptor, bool is_created);

  absl::flat_hash_map<std::uint32_t, Open> open_;
};

}  // namespace pagegrind::tool
