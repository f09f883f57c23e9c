// The tool's command line.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/cache/geometry.h"
#include "vgtool/online_jobs.h"

namespace pagegrind::tool {

struct SimulationPlan {
  Settings settings;
  std::vector<OnlineJob> jobs;
};

struct Options {
  std::string out;  // empty if there is no file
  std::string session;
  bool keep_references = true;            // or only simulate them
  std::optional<CacheGeometry> geometry;  // none with --no-filter
  std::optional<std::uint64_t> max_references;
  std::uint64_t skip_instructions = 0;
  bool start_paused = false;
  bool sites = false;
  std::optional<SimulationPlan> simulation;
  std::uint64_t execs = 0;  // that led to this process image
};

// Valgrind hands over the words one at a time.
class OptionParser {
 public:
  // False if the word is not ours.
  bool take(std::string_view word);
  // Ends the program if the words make no sense.
  Options finish() const;

  static void print_usage();

 private:
  SimulationPlan plan_simulation(const std::optional<CacheGeometry>& geometry) const;

  std::string out_, session_, i1_, d1_, ll_, max_references_;
  std::string skip_instructions_ = "0";
  std::string execs_ = "0";
  ChoiceText choice_;
  bool no_filter_ = false;
  bool start_paused_ = false;
  bool sites_ = false;
  bool findings_only_ = false;
};

}  // namespace pagegrind::tool
