// Hands an experiment to Slurm: a job array of its shards, then a job that merges them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace pagegrind {

struct SlurmRequest {
  std::string name;                    // the experiment's
  std::vector<std::string> arguments;  // of `pagegrind experiment`, for every task
  std::vector<std::string> outputs;  // options of `pagegrind report`; none for a JSON in the folder
  std::vector<std::string> sbatch_options;
  std::uint64_t tasks = 1;
  std::optional<std::uint64_t> most_at_once;  // tasks
  unsigned threads = 1;                       // in a task
};

// Takes the throttle from a word such as "20%2", and returns what stands before it. Throws a
// UsageError that names the option.
std::string take_throttle(const std::string& option, const std::string& word,
                          SlurmRequest& request);

// Scripts, shards, journals and logs go to the folder NAME.slurm. Returns what to tell the user.
std::string submit_to_slurm(SlurmRequest request);

// The name with only those characters that mean nothing to a shell or to Slurm.
std::string plain_file_name(std::string name);

}  // namespace pagegrind
