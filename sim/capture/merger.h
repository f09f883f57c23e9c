// Merges the streams of all process images into one trace, in the order of their blocks' times.
// Each image gets an address space of its own: at its parent's kFork, or else with its first block.
//
// A process sends what it has before each system call. So whatever led to a block was sent before
// that block's time, and it is enough to look at every stream once after that time.
#pragma once

#include <absl/container/flat_hash_map.h>
#include <poll.h>

#include <list>
#include <optional>
#include <vector>

#include "sim/capture/session.h"
#include "sim/capture/site_merger.h"
#include "sim/capture/stream.h"
#include "sim/trace/file_table.h"

namespace pagegrind {

class StreamMerger {
 public:
  // The last image of the first process never ends, as the end of a trace frees nothing.
  StreamMerger(const Session& session, pid_t first_process, Detail detail);

  // False if no block is ready.
  bool next(TraceBlock& block);
  // To wait on when none is.
  std::vector<pollfd> descriptors() const;

  std::vector<pid_t> running() const;
  // Images that a fork or an exec promised, and that have not connected.
  std::uint64_t awaited() const;
  bool has_started() const { return accepted_ > 0; }

  // Gives up on the streams that are still open.
  TraceSummary finish();

 private:
  struct Image {
    ImageStream stream;
    std::optional<SpaceId> space;  // once it has been announced
    SiteMerger::Numbering site_ids;

    Image(Descriptor connection, Detail detail) : stream(std::move(connection), detail) {}
  };

  void accept_all();
  void retire_ended();
  void add_summary(const TraceSummary& summary);
  void announce(Image& image);
  SpaceId new_space();
  void take(Image& image, TraceBlock& block);
  void adopt(Event& event, SpaceId space);

  const Session& session_;
  pid_t first_process_;
  Detail detail_;
  std::uint64_t start_ns_;
  std::uint64_t time_ns_ = 0;
  std::list<Image> images_;
  std::uint32_t accepted_ = 0;
  std::uint32_t spaces_ = 0;
  absl::flat_hash_map<std::uint64_t, SpaceId> forks_;  // by ticket, until the child appears
  FileTable files_;
  SiteMerger sites_{session_.folder()};
  std::vector<Event> due_;                // to come before any further block
  std::optional<SpaceId> last_of_first_;  // it ends only if an exec has replaced it
  bool first_process_was_cut_ = false;
  std::uint64_t cut_children_ = 0;
  std::uint64_t instructions_ = 0;
  FilterTotals totals_;
  TraceSummary summary_;
};

}  // namespace pagegrind
