// Gives the sites of all process images one numbering while they run, and names at the end.
#pragma once

#include <absl/container/flat_hash_map.h>
#include <sys/types.h>

#include <filesystem>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "sim/capture/symbols.h"
#include "sim/trace/trace.h"

namespace pagegrind {

class SiteMerger {
 public:
  // For one image: the trace's id of each of its own, or kNoSite while no block has used that.
  using Numbering = std::vector<SiteId>;

  explicit SiteMerger(std::string session_folder);

  // `table` is the image's own, as vgtool/protocol.h describes it.
  void renumber(TraceBlock& block, const SiteTable& table, pid_t process, Numbering& numbering);
  // Fills in the summary's table, and notes what could not be named.
  void finish(TraceSummary& summary) const;

 private:
  // One version of a file, or the code that one process generated.
  struct Object {
    std::string path;
    std::string version;
    pid_t process = 0;

    auto operator<=>(const Object&) const = default;  // NOLINT(modernize-use-nullptr)
  };

  SiteId adopt(SiteId own, const SiteTable& table, pid_t process, Numbering& numbering);
  SiteId add_site(SiteId caller, const CodeLocation& code, pid_t process);
  // By the number of an instruction.
  std::vector<InlineChain> name_instructions(std::vector<std::string>& notes) const;
  Descriptor open_object(const Object& object) const;

  std::string session_folder_;
  std::filesystem::file_time_type started_;
  // The number of each instruction, by its offset.
  std::map<Object, std::map<std::uint64_t, std::uint32_t>> instructions_;
  std::uint32_t instruction_count_ = 0;
  std::vector<Site> sites_{Site{}};  // their locations are the numbers of instructions
  absl::flat_hash_map<std::pair<SiteId, std::uint32_t>, SiteId> ids_;
  bool is_full_ = false;
};

}  // namespace pagegrind
