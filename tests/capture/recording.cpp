#include "tests/capture/recording.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "sim/trace/pgt/reader.h"

namespace pagegrind::test {
namespace {

class Storyteller {
 public:
  explicit Storyteller(Address base) : base_(base) {}

  void add(const Access& access) {
    const std::uint64_t page = (access.address() - base_) / PAGE;
    if (page >= kPagesTold) return;
    used_.insert({access.space(), page});
    tell(access.space(), fmt::format("{}{}", access.is_write() ? 'w' : 'r', page));
  }

  void add(const Event& event) {
    if (event.kind == EventKind::kProcessStart) return tell(event.space, "start");
    if (event.kind == EventKind::kProcessEnd) return tell(event.space, "end");
    for (std::uint64_t page = 0; page < kPagesTold; ++page) {
      const std::uint64_t offset = base_ + page * PAGE - event.address;
      if (offset >= event.length.count || used_.erase({event.space, page}) == 0) continue;
      tell(event.space, event.kind == EventKind::kUnmap
                            ? fmt::format("free{}", page)
                            : fmt::format("move{}>{}", page, (event.destination - base_) / PAGE));
    }
  }

  std::string story() const { return fmt::format("{}", fmt::join(words_, " ")); }

 private:
  static constexpr std::uint64_t kPagesTold = 100;

  void tell(SpaceId space, const std::string& word) {
    words_.push_back(space == SpaceId{} ? word : fmt::format("{}:{}", index_of(space), word));
  }

  Address base_;
  std::set<std::pair<SpaceId, std::uint64_t>> used_;
  std::vector<std::string> words_;
};

}  // namespace

std::vector<Access> Recording::accesses() const {
  std::vector<Access> all;
  for (const TraceBlock& block : blocks) {
    all.insert(all.end(), block.accesses.begin(), block.accesses.end());
  }
  return all;
}

std::vector<Address> Recording::lines(AccessKind kind, std::uint64_t page) const {
  std::vector<Address> offsets;
  for (const Access& access : accesses()) {
    const Address offset = access.address() - ARENA_ADDRESS - page * PAGE;
    if (access.kind() == kind && offset < PAGE) offsets.push_back(offset);
  }
  std::sort(offsets.begin(), offsets.end());
  return offsets;
}

std::uint64_t Recording::count_in_arena(AccessKind kind) const {
  return std::ranges::count_if(accesses(), [&](const Access& access) {
    return access.kind() == kind && access.address() - ARENA_ADDRESS < 4096 * MIB;
  });
}

std::string Recording::story(Address base) const {
  Storyteller teller(base);
  for (const TraceBlock& block : blocks) {
    for (const Access& access : block.accesses) teller.add(access);
    for (const Event& event : block.events) teller.add(event);
  }
  return teller.story();
}

bool Recording::notes(std::string_view words) const {
  return std::ranges::any_of(summary.notes,
                             [&](const std::string& note) { return says(note, words); });
}

Outcome CaptureTest::run(std::string_view script) const {
  return workspace_.run(fmt::format(R"(
    PROGRAMS=${{PWD%/*}}/programs TOOL=${{PWD%/*}}/tool  # the checkout's path may have a space
    ln -sfn '{}' $PROGRAMS; ln -sfn '{}' $TOOL
    ulimit -c 0
    await() {{ for _ in $(seq 6000); do [ -e "$1" ] && return; sleep 0.01; done; exit 99; }}
    {})",
                                    PAGEGRIND_TEST_PROGRAMS, PAGEGRIND_TOOL_FOLDER, script));
}

Recording CaptureTest::record(const std::string& words) const {
  const Outcome outcome = run("pagegrind record -o trace.pgt " + words);
  EXPECT_EQ(outcome.status, 0) << outcome;
  Recording recording = load("trace.pgt");
  EXPECT_TRUE(recording.summary.complete);
  return recording;
}

Recording CaptureTest::load(const std::string& name) const {
  const auto reader = open_pgt(open_file(workspace_.path(name)), true);
  reader->ask_for(detail_);
  Recording recording{.header = reader->header()};
  for (TraceBlock block; reader->read(block);) recording.blocks.push_back(block);
  recording.summary = reader->summary();
  return recording;
}

testing::AssertionResult says(const std::string& text, std::string_view words) {
  if (text.find(words) != std::string::npos) return testing::AssertionSuccess();
  return testing::AssertionFailure() << "'" << words << "' is not in:\n" << text;
}

}  // namespace pagegrind::test
