#include "sim/experiment/locate.h"

#include <algorithm>
#include <filesystem>

#include "sim/base/text.h"
#include "sim/io/console.h"

namespace pagegrind {
namespace {

namespace fs = std::filesystem;

fs::path shipped_folder(const char* kind) {
  const fs::path programs = fs::path(own_program_path()).parent_path();
  fs::path usual = programs.parent_path() / "share/pagegrind" / kind;
  std::error_code ignored;
  if (fs::exists(usual, ignored)) return usual;
  return (programs / PAGEGRIND_DATA_FROM_PROGRAM / kind).lexically_normal();
}

fs::path experiment_file(const std::string& word) {
  const std::vector<std::string> shipped = shipped_experiments();
  if (std::ranges::count(shipped, word) > 0) {
    return shipped_folder("experiments") / (word + ".toml");
  }
  std::error_code ignored;
  if (word.ends_with(".toml") || word.find('/') != std::string::npos ||
      fs::is_regular_file(word, ignored)) {
    return word;
  }
  const Keys names(shipped.begin(), shipped.end());
  if (const auto place = find_name(word, names)) return experiment_file(shipped[*place]);
  const std::string hint = fs::exists(word + ".toml", ignored)
                               ? fmt::format(" (did you mean '{}.toml'?)", word)
                               : did_you_mean(word, names);
  throw UsageError("unknown experiment '{}'{}; give a .toml file{}{}", word, hint,
                   names.empty() ? "" : " or one of ", join(names));
}

std::string trace_path(const std::string& file, const TraceRecipe& trace, const fs::path& folder) {
  std::error_code ignored;
  fs::path path = (folder.empty() && file == "-" ? "." : folder) / file;
  const fs::path shipped = shipped_folder("traces") / file;
  if (!fs::exists(path, ignored) && fs::exists(shipped, ignored)) {
    if (!fs::equivalent(folder, shipped_folder("experiments"), ignored)) {
      note(fmt::format("{}: using the {} that ships with pagegrind", trace.place, file));
    }
    path = shipped;
  }
  if (!fs::exists(path, ignored)) {
    throw Error("{}: {}: no such file, nor a shipped trace of that name", trace.place,
                path.string());
  }
  if (!fs::is_regular_file(path, ignored)) {
    throw Error("{}: {}: not a regular file, and an experiment reads it several times", trace.place,
                path.string());
  }
  return path;
}

}  // namespace

std::string own_program_path() { return fs::read_symlink("/proc/self/exe"); }

std::vector<std::string> shipped_experiments() {
  std::vector<std::string> names;
  std::error_code none_shipped;
  for (const auto& entry : fs::directory_iterator(shipped_folder("experiments"), none_shipped)) {
    if (entry.path().extension() == ".toml") names.push_back(entry.path().stem());
  }
  std::ranges::sort(names);
  return names;
}

Experiment load_experiment(const std::string& name_or_file, const Registry& registry) {
  const fs::path file = experiment_file(name_or_file);
  ExperimentSource source{
      .name = printable(file.stem().string()), .file = file, .text = read_document(file)};
  for (const PolicyInfo* info : registry.policies()) source.policies.emplace_back(info->about.name);
  return {std::move(source), &registry};
}

TracePaths locate_traces(const Experiment& experiment, const JobNumbers& jobs) {
  const fs::path folder = fs::path(experiment.source().file).parent_path();
  TracePaths paths;
  for (const std::size_t job : jobs) {
    const TraceRecipe& trace = *experiment.jobs()[job].trace;
    for (const std::string& file : trace.files) {
      if (!paths.contains(file)) paths[file] = trace_path(file, trace, folder);
    }
  }
  return paths;
}

}  // namespace pagegrind
