// A workspace in which $PROGRAMS is the folder of tests/programs and $TOOL that of the tool.
#pragma once

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "sim/trace/trace.h"
#include "tests/programs/arena.h"
#include "tests/support/workspace.h"

namespace pagegrind::test {

struct Recording {
  TraceHeader header;
  std::vector<TraceBlock> blocks;
  TraceSummary summary;

  std::vector<Access> accesses() const;
  // Offsets into the arena's page, in rising order.
  std::vector<Address> lines(AccessKind kind, std::uint64_t page) const;
  std::uint64_t count_in_arena(AccessKind kind) const;
  // What happened to the pages from `base` on, and to processes, in order. "r3" reads page 3 and
  // "w3" writes it, "free3" and "move3>8" are events on a page that was used, "start" and "end"
  // those of a process. A prefix, as in "1:r3", names a later address space.
  std::string story(Address base = ARENA_ADDRESS) const;
  bool notes(std::string_view words) const;
};

class CaptureTest : public testing::Test {
 protected:
  // The script also has `await FILE`, which waits for the file to exist.
  Outcome run(std::string_view script) const;
  // Takes what follows `pagegrind record -o FILE`, and expects success.
  Recording record(const std::string& words) const;
  Recording load(const std::string& name) const;

  Workspace workspace_;
  Detail detail_ = Detail::kAccesses;  // that is loaded
};

testing::AssertionResult says(const std::string& text, std::string_view words);

}  // namespace pagegrind::test
