// A trace with call sites that a test writes access by access, so that it knows every answer.
#pragma once

#include <string>
#include <vector>

#include "tests/trace/pgt/samples.h"

namespace pagegrind::test {

class MadeTrace {
 public:
  static constexpr Address kPage = 4096;
  static constexpr Address kArena = 1U << 28;

  // A process that has mapped 256 MiB at kArena.
  MadeTrace() {
    add({.kind = EventKind::kProgram, .number = 7, .name = "made"});
    add({.kind = EventKind::kMap,
         .address = kArena,
         .length = Bytes{kArena},
         .flags = MapFlags::kRead | MapFlags::kWrite});
  }

  SiteId site(SiteId caller, const std::string& function, std::uint32_t line = 1,
              const std::string& file = "/src/made.c", const std::string& object = "/src/made") {
    table_.sites.push_back({caller, static_cast<std::uint32_t>(table_.locations.size())});
    table_.locations.push_back({function, file, line, object, table_.sites.size()});
    return static_cast<SiteId>(table_.sites.size() - 1);
  }

  void add(Event event) {
    blocks_.back().events.push_back(std::move(event));
    blocks_.emplace_back();
  }

  void allocate(SiteId code, Address first_page, std::uint64_t pages) {
    add({.kind = EventKind::kAllocate,
         .address = kArena + first_page * kPage,
         .length = Bytes{pages * kPage},
         .site = code});
  }

  // One byte of each page.
  void use(SiteId code, AccessKind kind, Address first_page, std::uint64_t pages = 1,
           SpaceId space = {}) {
    for (Address page = first_page; page < first_page + pages; ++page) {
      if (blocks_.back().accesses.size() == kMaxBlockAccesses) blocks_.emplace_back();
      TraceBlock& block = blocks_.back();
      const Address address = kArena + page * kPage + 128;
      const std::uint8_t eighths = kind == AccessKind::kWrite ? 1 : 0;
      block.accesses.emplace_back(kind, address, Bytes{1}, space);
      block.touches.push_back({address, space, kind, eighths});
      block.access_sites.push_back(code);
      block.touch_sites.push_back(code);
    }
  }

  std::string bytes() const {
    return encode_pgt(blocks_, {}, {.detail = Detail::kSites}, {.sites = table_}).bytes();
  }

 private:
  std::vector<TraceBlock> blocks_{1};
  SiteTable table_{.sites = {Site{}}};
};

inline constexpr const char* kShiftName = "Log& operator<<(Log&, std::array<int, 4> const&)";
inline constexpr const char* kMarkupName = "</script><img src=x onerror=alert(1)><!--";
inline constexpr const char* kFormulaName = "=cmd(\"a,b\");\nfn=x 12";

// With memory of 10 frames under lru, each function refaults on all that it reads: main calls
// kShiftName (300), which calls kMarkupName (200), and kFormulaName (100). main itself writes the
// 100 pages first, which load() allocated.
inline std::string trace_of_odd_names() {
  MadeTrace trace;
  const SiteId main = trace.site(kNoSite, "main", 5);
  const SiteId shift = trace.site(main, kShiftName, 10);
  const SiteId markup = trace.site(shift, kMarkupName, 20);
  const SiteId formula = trace.site(main, kFormulaName, 30);
  trace.allocate(trace.site(main, "load", 40), 0, 100);
  trace.use(main, AccessKind::kWrite, 0, 100);
  for (const SiteId reader : {shift, shift, shift, markup, markup, formula}) {
    trace.use(reader, AccessKind::kRead, 0, 100);
  }
  return trace.bytes();
}

}  // namespace pagegrind::test
