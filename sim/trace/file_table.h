// Gives each file of a capture one id, however many processes and descriptors reach it.
//
// The Valgrind tool cannot tell whether another process has seen a file, so its events differ from
// a trace's in two ways. Every time that it meets a file it sends a kFile with a fresh id, an
// alias. And kFile, kTruncate and kUnlink hold the file's device and inode, in `address` and
// `destination`; the last two have no id.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <utility>
#include <vector>

#include "sim/base/event.h"

namespace pagegrind {

// In the `number` of the tool's kFile: the file has lost its name, or never had one.
inline constexpr std::uint32_t kFileIsNameless = 1;

class FileTable {
 public:
  // Replaces the aliases, and drops the events that repeat a file or concern an unknown one. What
  // is left may pass through another table.
  void resolve(std::vector<Event>& events);

 private:
  struct File {
    FileId id = kNoFile;
    bool is_unlinked = false;
  };

  bool resolve(Event& event);
  bool introduce(Event& event);

  absl::flat_hash_map<std::pair<std::uint64_t, std::uint64_t>, File> by_inode_;
  std::vector<FileId> by_alias_;
  std::uint32_t files_ = 0;
};

}  // namespace pagegrind
