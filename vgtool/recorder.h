// The trace of one process image: its accesses pass through the caches, and what reaches memory
// within the region of interest goes out in blocks, with the touches and events of the same time.
// The caches run outside the region too.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "sim/cache/hierarchy.h"
#include "sim/trace/file_table.h"
#include "sim/trace/pgt/encoder.h"
#include "vgtool/batch.h"
#include "vgtool/options.h"
#include "vgtool/output.h"
#include "vgtool/simulator.h"
#include "vgtool/sites/site_recorder.h"

namespace pagegrind::tool {

class Recorder {
 public:
  // There may be no output, if the options ask for simulation.
  Recorder(const Options& options, session::Control& control, std::unique_ptr<Output> output);

  void access(const Batch& batch);
  // A basic event, which ends its block.
  void apply(const Event& event);
  // Any other event. Outside the region it is kept only if it says how things stand.
  void add(Event event);
  // A use of memory that only the kernel's view has.
  void touch(const Access& access);
  void never_touch(Address address, Bytes length) { touch_filter_.ignore(address, length); }
  FileId new_alias() { return FileId{++control_.aliases}; }
  std::uint32_t new_ticket() { return ++control_.tickets; }
  // A line for the user, kept in the trace. A repeated one counts once.
  void note(const std::string& text);

  // Sends everything so far.
  void flush();
  void finish();

  bool has_recorded() const { return has_recorded_; }
  // Whether another thread may call access() and add() while the program runs on.
  // These four may be called meanwhile.
  bool may_lag() const;
  bool in_region() const;
  bool skip_ends_soon() const;
  bool limit_reached() const;

 private:
  void set_recording(bool recording);
  void report(session::Findings findings) const;
  void pass_unfiltered(std::span<const PackedAccess> accesses);
  void keep_traffic_from(std::size_t first);
  void keep_touches_from(std::size_t first);
  bool block_is_full() const;
  void end_block();

  const Options& options_;
  session::Control& control_;
  std::unique_ptr<Output> output_;
  std::optional<pgt::Encoder> encoder_;
  std::optional<Simulator> simulator_;
  std::optional<FileTable> files_;  // unless that can be left to the driver
  TraceBlock block_;                // the open one
  TouchFilter touch_filter_{block_.touches, options_.sites};
  std::optional<CacheHierarchy> caches_;
  std::optional<SiteRecorder> sites_;
  std::uint64_t touches_heard_of_ = 0;  // from the control's count
  bool recording_ = false;
  bool has_recorded_ = false;
  std::uint64_t flushed_at_ = 0;  // in instructions
  FilterTotals totals_;
  TraceSummary summary_;
};

}  // namespace pagegrind::tool
