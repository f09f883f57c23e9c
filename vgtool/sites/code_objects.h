// The files that the program has run code from. Each is looked at when its code is first
// translated, as it may be unmapped, replaced or deleted by the time that anything is named.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <deque>
#include <string>
#include <utility>

#include "vgtool/sites/code.h"
#include "vgtool/sites/elf_outline.h"

namespace pagegrind::tool {

struct CodeObject {
  std::string path;     // empty for generated code
  std::string version;  // see session::object_version(); empty if the file could not be opened
  ElfOutline outline;
};

class CodeObjects {
 public:
  // Copies of the files go to the driver's folder, if there is one.
  explicit CodeObjects(std::string session_folder) : session_folder_(std::move(session_folder)) {}

  Code code_at(Addr address);
  const CodeObject& holding(Code code) const { return objects_[object_of(code)]; }

 private:
  std::uint64_t number_of(const NSegment& segment);
  void save_copy(Int file, const vg_stat& status, const CodeObject& object) const;

  std::string session_folder_;
  std::deque<CodeObject> objects_{1};
  absl::flat_hash_map<std::pair<ULong, ULong>, std::uint64_t> numbers_;  // by device and inode
};

}  // namespace pagegrind::tool
