#include "sim/experiment/slurm.h"

#include <sys/wait.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cstdio>
#include <filesystem>

#include "sim/base/text.h"
#include "sim/experiment/locate.h"
#include "sim/io/command_line.h"
#include "sim/io/console.h"
#include "sim/io/output_file.h"

namespace pagegrind {
namespace {

struct ToolAnswer {
  int status;
  std::string output;
};

// Its complaints go straight to the user.
ToolAnswer ask_tool(const std::vector<std::string>& words) {
  std::FILE* pipe = ::popen(shell_line(words).c_str(), "re");
  if (pipe == nullptr) throw os_error(words.front(), "run");
  std::string output;
  std::array<char, 256> piece{};
  while (std::fgets(piece.data(), piece.size(), pipe) != nullptr) output += piece.data();
  const int raw = ::pclose(pipe);
  return {WIFEXITED(raw) ? WEXITSTATUS(raw) : 1, output};
}

// Returns the job's number. The user's options come between ours, so they can change the
// resources but not the wiring.
std::string sbatch(const std::vector<std::string>& defaults, const SlurmRequest& request,
                   const std::vector<std::string>& wiring) {
  std::vector<std::string> words{"sbatch", "--parsable", "--ignore-pbs", "--open-mode=append"};
  for (const auto* more : {&defaults, &request.sbatch_options, &wiring}) {
    words.insert(words.end(), more->begin(), more->end());
  }
  const auto [status, output] = ask_tool(words);
  // A site's wrapper may speak first, and a cluster's name may follow the number.
  const std::string trimmed = output.substr(0, output.find_last_not_of('\n') + 1);
  std::string job(split(split(trimmed, '\n').back(), ';').front());
  if (status != 0 || !parse_count(job)) throw Error("sbatch did not take {}", wiring.back());
  return job;
}

void write_script(const std::string& path, const std::string& command) {
  OutputFile file(path);
  file.write(fmt::format("#!/bin/sh\ncd {} || exit\nexec {} {}\n",
                         shell_word(std::filesystem::current_path().string()),
                         shell_word(own_program_path()), command));
  file.commit();
}

// Slurm expands patterns in the current folder's name too. A backslash turns them all off, and
// then the tasks share one log.
std::string log_option(const std::string& pattern) {
  const std::string here = std::filesystem::current_path();
  const char special = here.find('\\') != std::string::npos ? '\\' : '%';
  std::string escaped;
  for (const char letter : here) escaped.append(letter == special ? 2 : 1, letter);
  return fmt::format("--output={}/{}", escaped, pattern);
}

// The merge job must not find an earlier submission's shards. Their journals stay.
void prepare_folder(const std::string& folder) {
  namespace fs = std::filesystem;
  std::error_code failure;
  fs::create_directory(folder, failure);
  if (failure) throw os_error(folder, "create", failure.value());
  for (const auto& entry : fs::directory_iterator(folder)) {
    const std::string name = entry.path().filename();
    if (name.starts_with("shard-") && name.ends_with(".json")) fs::remove(entry.path());
  }
}

}  // namespace

std::string plain_file_name(std::string name) {
  constexpr std::size_t kLongestName = 100;
  name.resize(std::min(name.size(), kLongestName));
  for (char& letter : name) {
    const bool plain = std::isalnum(static_cast<unsigned char>(letter)) != 0 ||
                       (&letter != name.data() && (letter == '-' || letter == '.'));
    if (!plain) letter = '_';
  }
  return name;
}

std::string submit_to_slurm(const SlurmRequest& request) {
  if (ask_tool({"command", "-v", "sbatch"}).status != 0) {
    throw Error("--slurm needs Slurm's sbatch on PATH; without Slurm, use --shard");
  }
  const std::string name = plain_file_name(request.name);
  const std::string folder = name + ".slurm";
  prepare_folder(folder);

  const std::vector<std::string> outputs =
      request.outputs.empty() ? std::vector{"--json=" + folder + "/results.json"} : request.outputs;
  write_script(folder + "/task.sh",
               fmt::format("experiment --jobs {0} --shard \"$SLURM_ARRAY_TASK_ID/{1}\" \\\n"
                           "  --journal \"{2}/shard-$SLURM_ARRAY_TASK_ID.journal\" \\\n"
                           "  --json \"{2}/shard-$SLURM_ARRAY_TASK_ID.json\" {3}",
                           request.threads, request.tasks, folder, shell_line(request.arguments)));
  write_script(folder + "/merge.sh",
               fmt::format("report {} {}/shard-*.json", shell_line(outputs), folder));

  const std::string array =
      sbatch({"--job-name=" + name, "--requeue", fmt::format("--cpus-per-task={}", request.threads),
              log_option(folder + "/shard-%a.log")},
             request, {fmt::format("--array=1-{}", request.tasks), folder + "/task.sh"});
  std::string merge;
  try {
    // After any end, so that a failed task is named and not waited for.
    merge = sbatch({"--job-name=" + name + "-merge", log_option(folder + "/merge.log")}, request,
                   {"--dependency=afterany:" + array, folder + "/merge.sh"});
  } catch (const Error& failure) {
    throw Error("{}; once job array {} is done, run: sh {}/merge.sh", failure.what(), array,
                folder);
  }
  return fmt::format(
      "Submitted job array {} of {}, and job {} to merge them.\n"
      "Report:  {}/merge.log\nOutputs: {}\n",
      array, counted(request.tasks, "task"), merge, folder, printable(shell_line(outputs)));
}

}  // namespace pagegrind
