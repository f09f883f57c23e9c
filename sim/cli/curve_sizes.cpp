#include "sim/cli/curve_sizes.h"

#include <algorithm>
#include <iterator>

#include "sim/base/text.h"
#include "sim/io/error.h"

namespace pagegrind {
namespace {

// None of them is among the model's default sizes.
std::string_view curve_memory(bool is_linux) {
  return is_linux ? "25%,40%,62%,78%,92%,100%" : "2%,5%,20%,50%,70%,100%";
}

}  // namespace

void add_curve_sizes(Plan& plan) {
  std::vector<Job> at_one_size = plan.jobs;
  std::erase_if(at_one_size,
                [&](const Job& job) { return job.size.text != plan.jobs[0].size.text; });
  const auto sizes = or_usage_error(
      parse_memory_sizes(curve_memory(plan.settings.model.is_linux), "", plan.settings.page_size));
  for (const MemorySize& size : sizes) {
    for (Job job : at_one_size) {
      job.size = size;
      job.policy.implied = true;  // nobody asked for this size, so it is no error if it cannot run
      plan.jobs.push_back(std::move(job));
    }
  }
}

std::vector<Row> take_curve_rows(Results& results) {
  const auto is_added = [](const Row& row) {
    return std::ranges::count(split(curve_memory(row.is_linux()), ','), row.memory) > 0;
  };
  std::vector<Row> rows;
  std::ranges::copy_if(results.rows, std::back_inserter(rows), is_added);
  std::erase_if(results.rows, is_added);
  for (Row& row : rows) row.series = {};
  return rows;
}

}  // namespace pagegrind
