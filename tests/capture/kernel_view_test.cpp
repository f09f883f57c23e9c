// The touches and the events that a recording holds for Linux's machine.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <map>
#include <variant>

#include "tests/capture/recording.h"

namespace pagegrind::test {
namespace {

using KernelStep = std::variant<Touch, Event>;
using testing::ElementsAre;

class KernelView : public CaptureTest {
 protected:
  KernelView() { detail_ = Detail::kKernel; }

  // In the order that they happened.
  std::vector<KernelStep> steps_of(const std::string& words) const {
    std::vector<KernelStep> steps;
    for (const Recording recording = record(words); const TraceBlock& block : recording.blocks) {
      std::size_t next = 0;
      const auto take_touches = [&](std::size_t end) {
        while (next < std::min(end, block.touches.size()))
          steps.emplace_back(block.touches[next++]);
      };
      for (const Event& event : block.events) {
        take_touches(event.position.touches);
        steps.emplace_back(event);
      }
      take_touches(SIZE_MAX);
    }
    return steps;
  }

  // A line for each step of a case of kernel_view.c, after its first mapping.
  std::vector<std::string> lines_of(const std::string& name, const std::string& options = {}) const;
};

// Ranges are in pages of the arena and extents in bytes, both as START+LENGTH.
class KernelNarrator {
 public:
  std::string operator()(const Touch& touch) const {
    if (!in_arena(touch.address)) return {};
    return touch.is_write()
               ? fmt::format("store {} {:08b}", page_of(touch.address), touch.dirty_eighths)
               : fmt::format("load {}", page_of(touch.address));
  }

  std::string operator()(const Event& event) {
    if (event.kind == EventKind::kFile) {
      names_[event.file] = event.name.substr(event.name.rfind('/') + 1);
      if (event.name.starts_with("[System V")) names_[event.file] = "[System V]";
    }
    if (event.kind == EventKind::kFork) {
      return fmt::format("{} {}", event.flags == 0 ? "fork" : "vfork", event.number);
    }
    if (event.address != 0) return in_arena(event.address) ? of_range(event) : "";
    return names_[event.file] == "kernel_view" ? "" : of_file(event);
  }

 private:
  static bool in_arena(Address address) { return address - ARENA_ADDRESS < 4096 * MIB; }
  static std::uint64_t page_of(Address address) { return (address - ARENA_ADDRESS) / PAGE; }

  static std::string flags_text(std::uint32_t flags) {
    std::string text;
    for (int bit = 0; bit < 6; ++bit) {
      constexpr std::array kNames{"r", "w", "x", " shared", " stack", " heap"};
      if ((flags >> bit & 1) != 0) text += kNames[bit];
    }
    return text;
  }

  static std::string advice_text(std::uint32_t advice) {
    return std::map<Advice, std::string>{{Advice::kSequential, "sequential"},
                                         {Advice::kDontNeed, "dont-need"},
                                         {Advice::kPopulateRead, "populate"},
                                         {Advice::kSync, "sync"}}[static_cast<Advice>(advice)];
  }

  std::string of_range(const Event& event) {
    const auto range = fmt::format("{}+{}", page_of(event.address), event.length.count / PAGE);
    switch (event.kind) {
      case EventKind::kMap:
        return fmt::format("map {} {}", range, flags_text(event.flags)) +
               (event.file == kNoFile
                    ? ""
                    : fmt::format(" {} {}", names_[event.file], event.offset.count));
      case EventKind::kMove:
        return fmt::format("move {} to {}", range, page_of(event.destination));
      case EventKind::kRemove:
        return "remove " + range;
      case EventKind::kProtect:
        return fmt::format("protect {} {}", range, flags_text(event.flags));
      case EventKind::kAdvise:
        return fmt::format("advise {} {}", range, advice_text(event.number));
      default:
        return {};
    }
  }

  std::string of_file(const Event& event) {
    const std::string& name = names_[event.file];
    const auto extent = event.length.count == INT64_MAX
                            ? name
                            : fmt::format("{} {}+{}", name, event.offset.count, event.length.count);
    switch (event.kind) {
      case EventKind::kFile:
        return fmt::format("file {} {}", name, event.length.count);
      case EventKind::kFileRead:
        return "read " + extent;
      case EventKind::kFileWrite:
        return "write " + extent;
      case EventKind::kFileAdvise:
        return fmt::format("advise {} {}", extent, advice_text(event.flags));
      case EventKind::kSync:
        return "sync " + extent;
      case EventKind::kTruncate:
        return fmt::format("truncate {} {}", name, event.length.count);
      case EventKind::kUnlink:
        return "unlink " + name;
      default:
        return {};
    }
  }

  std::map<FileId, std::string> names_;
};

std::vector<std::string> KernelView::lines_of(const std::string& name,
                                              const std::string& options) const {
  KernelNarrator narrator;
  std::vector<std::string> lines;
  bool has_begun = false;
  const std::string words = options + " $PROGRAMS/kernel_view " + name;
  for (const KernelStep& step : steps_of(words)) {
    const std::string line = std::visit(narrator, step);
    const SpaceId space = std::visit([](const auto& any) { return any.space; }, step);
    if (has_begun && !line.empty()) {
      lines.push_back(space == SpaceId{} ? line : fmt::format("{}: {}", index_of(space), line));
    }
    has_begun |= line.starts_with("map 0+");
  }
  return lines;
}

TEST_F(KernelView, ATouchSaysWhetherAndWhereItStores) {
  for (const char* options : {"", "--no-filter"}) {
    // The last is the kernel's store, of a path that is shorter than 512 bytes.
    EXPECT_THAT(lines_of("touches", options),
                ElementsAre("load 0", "store 0 00000101", "store 1 10000000", "load 2",
                            "store 2 00000001", "store 3 00000001", "store 4 00000001"))
        << options;
  }
}

TEST_F(KernelView, APageThatOnlyHitsTheCachesIsTouchedAgainAndAgain) {
  const auto touches = std::ranges::count(lines_of("hot-page"), "load 0");
  EXPECT_EQ(load("trace.pgt").lines(AccessKind::kRead, 0).size(), 1);
  // The filter remembers 64 to 128 pages at first, and at most a quarter of all later.
  EXPECT_GE(touches, 2000 / 512);
  EXPECT_LE(touches, 2000 / 64);
}

TEST_F(KernelView, FollowsAnonymousMappings) {
  EXPECT_THAT(lines_of("anonymous"),
              ElementsAre("protect 1+1 r", "advise 2+1 dont-need", "advise 2+2 sequential",
                          "remove 3+1", "move 0+1 to 8", "map 9+2 rw", "remove 0+1",
                          "map 20+2 rw stack", "map 30+1 r", "advise 30+1 populate"));
}

TEST_F(KernelView, AMappingNamesItsFileAndOffset) {
  EXPECT_THAT(lines_of("mapped-file"),
              ElementsAre("file data 0", "truncate data 36864", "map 1+2 r data 12288",
                          "map 10+1 rw shared data 4096", "advise 10+1 sync", "move 10+1 to 20",
                          "map 21+2 rw shared data 8192", "remove 10+1"));
}

TEST_F(KernelView, SharedMemoryIsAFileWithoutAName) {
  EXPECT_THAT(lines_of("shared-memory"),
              ElementsAre("file [shared memory] 8192", "map 1+2 rw shared [shared memory] 0",
                          "unlink [shared memory]", "file [System V] 12288",
                          "map 16+3 rw shared [System V] 0", "unlink [System V]", "remove 16+3"));
}

TEST_F(KernelView, ATransferNamesItsFileAndTheBytesThatMoved) {
  EXPECT_THAT(
      lines_of("transfers"),
      ElementsAre("file data 0", "write data 0+5000", "write data 5000+30", "read data 100+30",
                  "read data 4000+7", "write data 8+30", "read data 130+4900", "write data 5030+3",
                  "file copy 0", "read data 50+600", "write copy 0+600"));
}

TEST_F(KernelView, AFileGoesWithItsLastName) {
  EXPECT_THAT(lines_of("file-life"),
              ElementsAre("file data 0", "truncate data 9000", "advise data 4096+100 dont-need",
                          "sync data 0+4096", "sync data", "truncate data 10", "truncate data 0",
                          "file next 0", "unlink data", "unlink next", "file last 0"));
}

TEST_F(KernelView, ChildrenHaveAParentAndShareItsFiles) {
  EXPECT_THAT(
      lines_of("children"),
      ElementsAre("file data 0", "store 0 00000001", "fork 1", "1: store 0 00000001",
                  "1: write data 0+10", "store 0 00000001", "vfork 2", "3: read data 0+10"));
}

// The flags of each mapped page of each process, as the events give them.
struct PlainMappings {
  void apply(const Event& event) {
    auto& pages = spaces[event.space];
    const auto first = event.address / PAGE;
    const auto end = first + event.length.count / PAGE;
    if (event.kind == EventKind::kFork) spaces[SpaceId{event.number}] = pages;
    if (event.kind == EventKind::kRemove) {
      pages.erase(pages.lower_bound(first), pages.lower_bound(end));
    }
    for (auto page = first; page < end; ++page) {
      if (event.kind == EventKind::kMap) {
        pages[page] = event.flags;
      } else if (event.kind == EventKind::kMove) {
        pages[page - first + event.destination / PAGE] = pages.at(page);
      } else if (event.kind == EventKind::kProtect) {
        pages[page] = (pages.at(page) & ~MapFlags::kProtection) | event.flags;
      } else {
        break;
      }
    }
  }

  std::map<SpaceId, std::map<std::uint64_t, std::uint32_t>> spaces;
};

TEST_F(KernelView, RealProgramsTouchOnlyWhatTheyMappedAndNothingOfValgrind) {
  PlainMappings mappings;
  std::uint32_t flags_touched = 0;
  std::vector<std::string> files;
  for (const KernelStep& step : steps_of("sh -c 'ls / | sort >sorted'")) {
    if (const auto* event = std::get_if<Event>(&step)) {
      mappings.apply(*event);
      if (event->kind == EventKind::kFile) files.push_back(event->name);
      continue;
    }
    const auto& touch = std::get<Touch>(step);
    constexpr std::array kNeeded{MapFlags::kRead, MapFlags::kWrite, MapFlags::kExecute};
    const std::uint32_t flags = mappings.spaces[touch.space][touch.address / PAGE];
    ASSERT_NE(flags & kNeeded[index_of(touch.kind)], 0) << std::hex << touch.address;
    flags_touched |= flags;
  }
  EXPECT_EQ(flags_touched & ~MapFlags::kShared,
            MapFlags::kProtection | MapFlags::kStack | MapFlags::kHeap);
  EXPECT_THAT(files, testing::Contains(testing::HasSubstr("/libc.so")).Times(1));
  EXPECT_THAT(files, testing::Contains(testing::EndsWith("/sorted")));
  EXPECT_THAT(files, testing::Each(testing::Not(
                         testing::ContainsRegex("vgpreload|valgrind_|/pagegrind-[^/]*-linux"))));
}

}  // namespace
}  // namespace pagegrind::test
