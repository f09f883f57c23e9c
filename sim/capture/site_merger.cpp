#include "sim/capture/site_merger.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>

#include <chrono>

#include "sim/capture/inlined_sites.h"
#include "sim/capture/perf_map.h"
#include "sim/trace/pgt/format.h"
#include "vgtool/protocol.h"

namespace pagegrind {
namespace {

// The rest of a table is for inlined frames.
constexpr std::size_t kMaxInstructionSites = pgt::kMaxSites / 2;
constexpr std::size_t kMaxInstructions = 1U << 21;

}  // namespace

// Files' times lag behind the clock by up to a tick.
SiteMerger::SiteMerger(std::string session_folder)
    : session_folder_(std::move(session_folder)),
      started_(std::filesystem::file_time_type::clock::now() - std::chrono::seconds(1)) {}

void SiteMerger::renumber(TraceBlock& block, const SiteTable& table, pid_t process,
                          Numbering& numbering) {
  numbering.resize(table.sites.size());
  const auto change = [&](SiteId& site) {
    if (index_of(site) >= numbering.size()) {
      site = kNoSite;
    } else if (const SiteId known = numbering[index_of(site)]; known != kNoSite) {
      site = known;
    } else {
      site = adopt(site, table, process, numbering);
    }
  };
  for (SiteId& site : block.access_sites) change(site);
  for (SiteId& site : block.touch_sites) change(site);
  for (Event& event : block.events) change(event.site);
}

SiteId SiteMerger::adopt(SiteId own, const SiteTable& table, pid_t process, Numbering& numbering) {
  std::vector<SiteId> new_ones;
  while (own != kNoSite && numbering[index_of(own)] == kNoSite) {
    const Site& site = table.sites[index_of(own)];
    if (site.caller >= own || site.location >= table.locations.size()) return kNoSite;
    new_ones.push_back(std::exchange(own, site.caller));
  }
  SiteId id = numbering[index_of(own)];
  for (; !new_ones.empty(); new_ones.pop_back()) {
    const SiteId next = new_ones.back();
    const CodeLocation& code = table.locations[table.sites[index_of(next)].location];
    id = numbering[index_of(next)] = add_site(id, code, process);
  }
  return id;
}

SiteId SiteMerger::add_site(SiteId caller, const CodeLocation& code, pid_t process) {
  is_full_ = sites_.size() == kMaxInstructionSites || instruction_count_ == kMaxInstructions;
  if (is_full_) return kNoSite;
  auto& numbers = instructions_[{code.object, code.file, code.object.empty() ? process : 0}];
  const auto [instruction, is_new_code] = numbers.try_emplace(code.offset, instruction_count_);
  instruction_count_ += is_new_code ? 1 : 0;
  const auto [entry, is_new] =
      ids_.try_emplace({caller, instruction->second}, static_cast<SiteId>(sites_.size()));
  if (is_new) sites_.push_back({caller, instruction->second});
  return entry->second;
}

void SiteMerger::finish(TraceSummary& summary) const {
  summary.sites = with_inlined_frames(sites_, name_instructions(summary.notes));
  if (is_full_) {
    summary.notes.emplace_back("there were too many call stacks, so the later ones have no site");
  }
}

std::vector<InlineChain> SiteMerger::name_instructions(std::vector<std::string>& notes) const {
  std::vector<InlineChain> all(instruction_count_);
  for (const auto& [object, numbers] : instructions_) {
    std::vector<std::uint64_t> offsets;
    for (const auto& [offset, number] : numbers) offsets.push_back(offset);
    std::vector<InlineChain> chains;
    if (object.path.empty()) {
      chains = name_generated_code(object.process, started_, offsets);
    } else {
      Descriptor file = open_object(object);
      if (!file)
        notes.push_back(fmt::format("{} changed or went, so its code has no names", object.path));
      chains = name_addresses(std::move(file), object.path, offsets);
    }
    auto chain = chains.begin();
    for (const auto& [offset, number] : numbers) all[number] = std::move(*chain++);
  }
  return all;
}

Descriptor SiteMerger::open_object(const Object& object) const {
  constexpr int kFlags = O_RDONLY | O_CLOEXEC | O_NONBLOCK;
  Descriptor file(::open(object.path.c_str(), kFlags));
  struct stat status {};
  if (::fstat(file.get(), &status) == 0 &&
      session::object_version(status.st_dev, status.st_ino, status.st_size, status.st_mtim.tv_sec,
                              status.st_mtim.tv_nsec) == object.version) {
    return file;
  }
  const std::string copy = session_folder_ + session::kObjectPrefix + object.version;
  return Descriptor(::open(copy.c_str(), kFlags));
}

}  // namespace pagegrind
