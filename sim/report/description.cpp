#include "sim/report/description.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstring>

#include "sim/io/command_line.h"
#include "sim/io/console.h"
#include "sim/report/figures.h"
#include "sim/report/text_grid.h"

namespace pagegrind {
namespace {

constexpr std::string_view kCutShort = "INCOMPLETE: the trace was cut short";

std::string share_of(std::uint64_t part, std::uint64_t whole) {
  return readable_share(static_cast<double>(part) / static_cast<double>(whole));
}

std::string footprint_text(const Workload& workload) {
  return fmt::format("{} of {} ({})", counted(workload.footprint.count, "page"),
                     readable_bytes(workload.page_size),
                     readable_bytes(workload.page_size * workload.footprint.count));
}

std::string fact(std::string_view label, std::string_view value) {
  return value.empty() ? "" : wrapped(fmt::format("{:14}", label), value);
}

std::string capture_facts(const Workload& workload) {
  const TraceHeader& header = workload.header;
  const TraceSummary& summary = workload.summary;
  std::string text = fact("made by", header.origin) + fact("command", shell_line(header.command));
  if (summary.program) text += fact("program", program_run_text(*summary.program));
  if (summary.instructions > 0) text += fact("instructions", grouped(summary.instructions));
  if (const auto& caches = header.geometry) {
    text += fact("caches", fmt::format("I1 {}  D1 {}  LL {}", shape_text(caches->i1),
                                       shape_text(caches->d1), shape_text(caches->ll)));
  }
  if (summary.filter) text += fact("traffic", cache_traffic(*summary.filter));
  return text;
}

std::string skew_text(const std::vector<SkewPoint>& skew) {
  TextGrid grid(std::string(skew.size() + 1, 'r').replace(0, 1, "l"));
  std::vector<std::string> pages{"The hottest pages"};
  std::vector<std::string> references{"take these references"};
  for (const SkewPoint& point : skew) {
    pages.push_back(readable_share(point.pages));
    references.push_back(readable_share(point.references));
  }
  grid.add(pages);
  grid.add(references);
  return "\n" + grid.text();
}

std::string dirtiness_text(const Workload& workload, const Dirtiness& dirtiness) {
  constexpr std::uint64_t kLongestBar = 40;
  const std::uint64_t written = dirtiness.written_pages.count;
  if (written == 0 || workload.header.page_numbers) return "";
  TextGrid grid("rrrl");
  grid.add({"dirty sub-pages", "pages"});
  const std::uint64_t step = dirtiness.subpages_per_bin;
  std::uint64_t first = 1;
  for (const std::uint64_t pages : dirtiness.pages) {
    grid.add({step == 1 ? grouped(first) : fmt::format("{}-{}", first, first + step - 1),
              grouped(pages), share_of(pages, written),
              std::string(pages * kLongestBar / written, '#')});
    first += step;
  }
  return fmt::format("\n{} written, each in {:.2f} of its {} of {} on average\n{}",
                     counted(written, "page"), dirtiness.mean_subpages,
                     counted(workload.page_size / workload.subpage_size, "sub-page"),
                     readable_bytes(workload.subpage_size), grid.text());
}

}  // namespace

std::string cache_traffic(const FilterTotals& totals) {
  return fmt::format("{}; {} filled, {} written back, {} still dirty at the end",
                     counted(totals.stores, "store"), counted(totals.fills, "line"),
                     grouped(totals.writebacks), grouped(totals.still_dirty_lines));
}

std::string program_run_text(const ProgramRun& run) {
  const std::string traced = fmt::format("{} {} traced", grouped(run.processes),
                                         run.processes == 1 ? "process" : "processes");
  if (run.signal == 0) return fmt::format("{}; exit status {}", traced, run.exit_status);
  const char* name = ::sigabbrev_np(static_cast<int>(run.signal));
  return name != nullptr ? fmt::format("{}; ended by SIG{}", traced, name)
                         : fmt::format("{}; ended by signal {}", traced, run.signal);
}

bool bypassed_the_caches(const TraceHeader& header) {
  constexpr std::array<std::string_view, 4> kRawFormats{"pin", "lackey", "csc369", "dinero"};
  const auto is_its_format = [&](std::string_view name) { return header.format.starts_with(name); };
  const bool was_captured = !header.command.empty();
  return !header.filtered && (was_captured || std::ranges::any_of(kRawFormats, is_its_format));
}

std::string brief(const Workload& workload) {
  std::string text = workload.summary.complete ? "" : wrapped("", kCutShort);
  if (const auto& run = workload.summary.program)
    text += wrapped("Program: ", program_run_text(*run));
  if (workload.model.starts_with("linux")) {
    return text + fmt::format("With no limit, the peak is {}\n",
                              readable_bytes(workload.page_size * workload.footprint.count));
  }
  text += fmt::format("{}, {} of them writes, to {}\n", counted(workload.references, "reference"),
                      share_of(workload.writes, workload.references), footprint_text(workload));
  if (workload.summary.filter) text += wrapped("Caches: ", cache_traffic(*workload.summary.filter));
  return text;
}

std::string description(const Workload& workload) {
  const auto part = [&](std::uint64_t count) {
    return fmt::format("{} ({})", grouped(count), share_of(count, workload.references));
  };
  const TraceHeader& header = workload.header;
  const char* const content = header.filtered       ? "line fills and write-backs, after the caches"
                              : header.page_numbers ? "page numbers"
                                                    : "unfiltered accesses";
  std::string text =
      fact("trace", workload.trace) + fact("format", header.format + ": " + content) +
      fact("state", workload.summary.complete ? "complete" : kCutShort) + capture_facts(workload) +
      fact("references", grouped(workload.references)) + fact("reads", part(workload.reads())) +
      fact("writes", part(workload.writes)) + fact("footprint", footprint_text(workload)) +
      fact("hash", workload.trace_hash);
  if (const auto& profile = workload.profile) {
    text += skew_text(profile->skew) + dirtiness_text(workload, profile->dirtiness);
  }
  return text;
}

}  // namespace pagegrind
