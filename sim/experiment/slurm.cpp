#include "sim/experiment/slurm.h"

#include <sys/wait.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cstdio>
#include <filesystem>
#include <utility>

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

struct SlurmJob {
  std::string number;
  std::string cluster;  // empty for the local one
};

// The user's options come between ours, so they can change the resources but not the wiring.
SlurmJob sbatch(const std::vector<std::string>& defaults, const SlurmRequest& request,
                const std::vector<std::string>& wiring) {
  std::vector<std::string> words{"sbatch", "--parsable", "--ignore-pbs", "--open-mode=append"};
  for (const auto* more : {&defaults, &request.sbatch_options, &wiring}) {
    words.insert(words.end(), more->begin(), more->end());
  }
  const auto [status, output] = ask_tool(words);
  // A site's wrapper may speak first, and a cluster's name may follow the number.
  const std::string trimmed = output.substr(0, output.find_last_not_of('\n') + 1);
  const auto fields = split(split(trimmed, '\n').back(), ';');
  if (status != 0 || !parse_digits(fields[0])) throw Error("sbatch did not take {}", wiring.back());
  return {std::string(fields[0]), std::string(fields.size() > 1 ? fields[1] : "")};
}

// The indexes are the shards' numbers, so of the user's own --array only the throttle can hold. It
// must not reach the merge job either, which it would turn into an array.
void take_array_option(SlurmRequest& request) {
  std::vector<std::string> others;
  for (const std::string& option : std::exchange(request.sbatch_options, {})) {
    const std::size_t name = option.starts_with("--array=") ? 8 : option.starts_with("-a") ? 2 : 0;
    if (name == 0) {
      others.push_back(option);
      continue;
    }
    const std::string indexes = take_throttle("--sbatch", option, request).substr(name);
    if (!indexes.empty() && indexes != fmt::format("1-{}", request.tasks)) {
      note(
          fmt::format("--sbatch={}: the array's indexes stay 1-{}; --tasks sets how many there are",
                      option, request.tasks));
    }
  }
  request.sbatch_options = std::move(others);
}

// Why an array was refused, if its size is to blame; Slurm itself calls it merely invalid.
std::string array_size_advice(std::uint64_t tasks) {
  constexpr std::uint64_t kUsualMaxArraySize = 1001;
  const std::string config = ask_tool({"sh", "-c", "scontrol show config 2>/dev/null"}).output;
  std::optional<std::uint64_t> stated;
  for (const std::string_view line : split(config, '\n')) {
    if (line.starts_with("MaxArraySize")) stated = parse_count(split(line, '=').back());
  }
  const std::uint64_t limit = stated.value_or(kUsualMaxArraySize);
  if (tasks < limit) return "";
  const std::string cause =
      fmt::format("; Slurm's MaxArraySize is {}{}", stated ? "" : "usually ", limit);
  if (limit < 2) return cause + ", which allows no array, so use --shard";
  return fmt::format("{}, so --tasks can be at most {}, not {}", cause, limit - 1, tasks);
}

SlurmJob submit_array(const SlurmRequest& request, const std::vector<std::string>& defaults,
                      const std::string& script) {
  std::string indexes = fmt::format("--array=1-{}", request.tasks);
  if (request.most_at_once) indexes += fmt::format("%{}", *request.most_at_once);
  try {
    return sbatch(defaults, request, {indexes, script});
  } catch (const Error& failure) {
    throw Error("{}{}", failure.what(), array_size_advice(request.tasks));
  }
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

std::string take_throttle(const std::string& option, const std::string& word,
                          SlurmRequest& request) {
  const std::size_t mark = word.find('%');
  if (mark == std::string::npos) return word;
  request.most_at_once = parse_count(word.substr(mark + 1));
  if (request.most_at_once.value_or(0) == 0) {
    throw UsageError("{} '{}': after % comes how many tasks may run at once, from 1", option, word);
  }
  return word.substr(0, mark);
}

std::string submit_to_slurm(SlurmRequest request) {
  take_array_option(request);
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

  const SlurmJob array = submit_array(
      request,
      {"--job-name=" + name, "--requeue", fmt::format("--cpus-per-task={}", request.threads),
       log_option(folder + "/shard-%a.log")},
      folder + "/task.sh");
  const std::string cluster = printable(array.cluster);
  const std::string where = cluster.empty() ? "" : " on cluster " + cluster;
  // After any end, so that a failed task is named and not waited for.
  std::vector<std::string> wiring{"--dependency=afterany:" + array.number, folder + "/merge.sh"};
  // Given a choice of clusters, Slurm might pick another, where the array's number means nothing.
  if (!cluster.empty()) wiring.insert(wiring.begin(), "--clusters=" + array.cluster);
  SlurmJob merge;
  try {
    merge = sbatch({"--job-name=" + name + "-merge", log_option(folder + "/merge.log")}, request,
                   wiring);
  } catch (const Error& failure) {
    throw Error("{}; once job array {}{} is done, run: sh {}/merge.sh", failure.what(),
                array.number, where, folder);
  }
  return fmt::format(
      "Submitted job array {} of {}, and job {} to merge them{}.\n"
      "Queue:   squeue {}--jobs={},{}\nReport:  {}/merge.log\nOutputs: {}\n",
      array.number, counted(request.tasks, "task"), merge.number,
      cluster.empty() ? "" : "," + where, cluster.empty() ? "" : "-M " + shell_word(cluster) + " ",
      array.number, merge.number, folder, printable(shell_line(outputs)));
}

}  // namespace pagegrind
