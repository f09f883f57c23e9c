// A program for 1.0.0. It includes every header that that release installed, and calls every
// function of its library. Usage: program PLUGIN, in tests/data.

#include <pagegrind/simulate.h>
// The rest.
#include <pagegrind/policy.h>
#include <pagegrind/sim/cache/geometry.h>
#include <pagegrind/sim/cache/totals.h>
#include <pagegrind/sim/engine/access.h>
#include <pagegrind/sim/engine/counters.h>
#include <pagegrind/sim/engine/device.h>
#include <pagegrind/sim/engine/expected.h>
#include <pagegrind/sim/engine/frame_pool.h>
#include <pagegrind/sim/engine/hybrid_engine.h>
#include <pagegrind/sim/engine/hybrid_memory.h>
#include <pagegrind/sim/engine/memory.h>
#include <pagegrind/sim/engine/memory_size.h>
#include <pagegrind/sim/engine/page_map.h>
#include <pagegrind/sim/engine/parameter.h>
#include <pagegrind/sim/engine/random.h>
#include <pagegrind/sim/engine/reference.h>
#include <pagegrind/sim/engine/require.h>
#include <pagegrind/sim/engine/series.h>
#include <pagegrind/sim/engine/settings.h>
#include <pagegrind/sim/engine/simulation.h>
#include <pagegrind/sim/engine/swap_engine.h>
#include <pagegrind/sim/engine/units.h>
#include <pagegrind/sim/engine/wide_bits.h>
#include <pagegrind/sim/io/byte_source.h>
#include <pagegrind/sim/io/error.h>
#include <pagegrind/sim/plugin/guard.h>
#include <pagegrind/sim/plugin/loader.h>
#include <pagegrind/sim/plugin/manifest.h>
#include <pagegrind/sim/policy/hybrid_policy.h>
#include <pagegrind/sim/policy/info.h>
#include <pagegrind/sim/policy/parts/fraction.h>
#include <pagegrind/sim/policy/parts/frame_filler.h>
#include <pagegrind/sim/policy/parts/page_heap.h>
#include <pagegrind/sim/policy/parts/page_list.h>
#include <pagegrind/sim/policy/parts/scan_queue.h>
#include <pagegrind/sim/policy/policy.h>
#include <pagegrind/sim/policy/registry.h>
#include <pagegrind/sim/report/csv.h>
#include <pagegrind/sim/report/table.h>
#include <pagegrind/sim/result/findings.h>
#include <pagegrind/sim/result/job.h>
#include <pagegrind/sim/result/json.h>
#include <pagegrind/sim/result/results.h>
#include <pagegrind/sim/result/row.h>
#include <pagegrind/sim/result/shard.h>
#include <pagegrind/sim/result/workload.h>
#include <pagegrind/sim/sweep/plan.h>
#include <pagegrind/sim/sweep/sweep.h>
#include <pagegrind/sim/trace/generator.h>
#include <pagegrind/sim/trace/input_options.h>
#include <pagegrind/sim/trace/metadata.h>
#include <pagegrind/sim/trace/open.h>
#include <pagegrind/sim/trace/trace.h>
#include <pagegrind/trace.h>

#include <iostream>

using namespace pagegrind;

namespace {

class Newest : public Policy {
 public:
  static constexpr About kAbout{.name = "newest", .idea = "evicts the page that came last"};

  using Policy::Policy;

  void on_load(Reference reference) { pages_.push_front(reference.page); }
  PageId evict(Reference /*incoming*/) { return pages_.pop_front(); }
  void on_unmap(PageId page) { pages_.erase(page); }

 private:
  PageLinks links_{maps()};
  PageList pages_{links_};
};

// Three rounds over five pages, of which the first two are unmapped after each.
class Rounds : public TraceReader {
 public:
  const TraceHeader& header() const override { return header_; }
  TraceSummary summary() const override { return {}; }
  bool read(TraceBlock& block) override {
    block = {{}, {Event{EventKind::kUnmap, SpaceId{}, 0, Bytes{8192}}}};
    for (Address page = 0; page < 5; ++page) {
      block.accesses.emplace_back(AccessKind::kWrite, page * 4096, Bytes{600});
    }
    return ++round_ <= 3;
  }

 private:
  TraceHeader header_{.format = "rounds"};
  int round_ = 0;
};

template <class... Values>
void show(const Values&... values) {
  ((std::cout << values << ' '), ...);
  std::cout << "|\n";
}

void show_rows(const Results& results) {
  for (const Row& row : results.rows) {
    show(row.policy, row.memory, row.frames.count, row.faults, row.dirty_evictions, row.is_hybrid(),
         row.written_bytes.value_or(Bytes{}).count, row.pcm_writes.value_or(0), row.trace_hash);
  }
}

void show_trace(TraceReader& reader) {
  std::uint64_t sum = 0;
  std::uint64_t writes = 0;
  for (TraceBlock block; reader.read(block);) {
    for (const Access& access : block.accesses) {
      sum += access.address() + access.size().count + index_of(access.space());
      writes += access.is_write() ? 1 : 0;
    }
    for (const Event& event : block.events) show(static_cast<int>(event.kind), event.length.count);
  }
  show(reader.header().format, reader.header().filtered, sum, writes, reader.summary().complete);
}

void read_traces() {
  show_trace(*open_trace("version-1.pgt", InputOptions{}));
  show_trace(*open_trace(open_bytes("text", "0x1000 R\n0x2000 W\n"), {.format = "addr-rw"}));
  show_trace(*generate_trace({.references = 500, .locality = parse_locality("90/10")}));
  validate(InputOptions{.radix = 16});
  show(locality_text({}), std::ranges::count(input_format_names(), "lackey"));
  show(open_file("version-1.pgt")->peek(1000).size(), read_file("version-1.pgt").size());
  try {
    open_trace("absent", {});
  } catch (const Error& error) {
    show(error.what(), os_error("file", "read", ENOENT).what());
  }
}

void parse_words() {
  const CacheGeometry caches = or_usage_error(parse_geometry("none", "", "1M,16,64"));
  show(shape_text(caches.i1), shape_text(caches.ll), caches.ll.sets());
  show(parse_device("flash", Bytes{4096}, Bytes{512})->write_read_ratio());
  show(device_parameters().empty(), allowed_values(kRatio), parse_share("12.5%")->of(80));
  const std::array parameters{kRatio};
  const std::array<std::string_view, 1> assignments{"ratio=7"};
  show(Arguments::parse("owner", parameters, assignments)->count(kRatio));
  show(kDefaultMemory, kDefaultPolicies, hash_text(255), csv_text("=a,b"));
  show(static_cast<bool>(parse_settings({.page_size = "3K"})), program_version().front());
  show(check_trace(*parse_settings({}), true, Bytes{1024}).has_value());
}

void simulate(const std::string& plugin) {
  Registry registry = registry_with(std::array{plugin});
  show(registry.add(kGuardedPolicy<Newest>).has_value());
  show(registry.policies().back()->about.name);
  const Settings settings = or_usage_error(parse_settings({.page_size = "4K", .device = "flash"}));
  const auto policies = or_usage_error(
      registry.parse("lru,cflru:window=0.5,opt,mhr-lru,newest,two-lists,coldest,dram-first"));
  const auto sizes = or_usage_error(parse_memory_sizes("30%", "4", settings.page_size));
  const Plan plan{settings, every_job(policies, sizes, settings), 2};
  check_plan(plan, {});
  show(can_run(plan.jobs[0], Pages{100}), plan.jobs[0].is_online(), policies[2].is_online(),
       policies[0].needs_footprint(), policies[3].check(Frames{1}).has_value());

  Results results = sweep("hot", *generate_trace({.references = 3000, .pages = Pages{60}}), plan);
  Rounds rounds;
  results.append(
      sweep("rounds", rounds, {settings, every_job(policies, {&sizes[1], 1}, settings)}));
  show_rows(results);
  show(results.workload_of(results.rows.back())->footprint.count,
       same_conditions(results.rows[0], results.rows[1]),
       paged_trace(results.rows[0]) == paged_trace(results.workloads[0]));
  show(parse_results(results_json(results), "again") == results,
       results_csv(results).starts_with("trace,policy,frames,page_size,"),
       results_table(results).find("two-lists") != std::string::npos,
       workload_json(results.workloads[0]).find("footprint_pages") != std::string::npos);
  int column = 0;
  visit_columns(results.rows[0], [&](const char* name, const auto& /*cell*/) {
    if (column++ < 39) std::cout << name << ',';
  });
  show();

  const auto simulation = policies[0].start(settings, Frames{1});
  simulation->feed(
      {.references = {{PageId{0}, 0, 2}, {PageId{1}}}, .writes = 1, .footprint = Pages{2}});
  show(
      make_row(results.workloads[0], plan.jobs[0], simulation->measurement()).written_bytes->count);
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 2) throw UsageError("usage: {} PLUGIN", argv[0]);
  read_traces();
  parse_words();
  simulate(argv[1]);
  show_rows(parse_results(read_file("version-1.results.json"), "saved"));
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
