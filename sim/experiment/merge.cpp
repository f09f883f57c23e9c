#include "sim/experiment/merge.h"

#include <algorithm>
#include <map>
#include <set>

#include "sim/base/text.h"
#include "sim/experiment/shards.h"
#include "sim/io/byte_source.h"
#include "sim/io/console.h"
#include "sim/result/conditions.h"
#include "sim/result/json.h"
#include "sim/trace/unpack/unpack.h"

namespace pagegrind {
namespace {

Results load_results(const std::string& path) {
  auto bytes = open_file(path);
  if (const Unpacker unpack = find_decompressor(*bytes)) bytes = unpack(std::move(bytes));
  bytes = as_utf8(std::move(bytes));
  // A trace given by mistake may be far too large to load.
  const std::string_view start = bytes->peek(1024);
  const std::size_t first = start.find_first_not_of(" \t\r\n\xef\xbb\xbf");
  if (first == std::string_view::npos || start[first] != '{') {
    throw Error("{}: not a result file, which --json writes", bytes->name());
  }
  return parse_results(bytes->peek(SIZE_MAX), bytes->name());
}

std::string simulation_of(const Row& row) {
  const Conditions conditions = conditions_of(row);
  std::string key = fmt::format("{}\n{}\n{}\n{}\n{}\n{}", row.trace, row.trace_hash, row.policy,
                                row.memory, row.frames.count, conditions.own);
  for (const std::string& phrase : conditions.common) key += "\n" + phrase;
  return key;
}

bool same_columns(Row a, Row b) {
  a.series = b.series = {};
  return a == b;
}

void add_findings(std::optional<Findings>& all, const Findings& more) {
  if (!all) {
    all = more;
    return;
  }
  const auto add_new = [](auto& to, const auto& from) {
    for (const auto& item : from) {
      if (std::ranges::count(to, item) == 0) to.push_back(item);
    }
  };
  if (all->name != more.name) all->name += "+" + more.name;
  if (all->title != more.title) all->title += "; " + more.title;
  add_new(all->notes, more.notes);
  add_new(all->claims, more.claims);
  add_new(all->figures, more.figures);
}

// Side by side with another experiment's, each note, claim and figure must say whose it is.
void name_sections(Findings& findings) {
  const auto names = split(findings.name, '+');
  const auto add_name = [&](std::string& text) {
    const auto leads = [&](std::string_view name) {
      return text.starts_with(fmt::format("{}: ", name));
    };
    if (std::ranges::none_of(names, leads)) text = findings.name + ": " + text;
  };
  if (findings.title.empty()) findings.title = findings.name;
  for (std::string& text : findings.notes) add_name(text);
  for (Claim& claim : findings.claims) add_name(claim.statement);
  for (Figure& figure : findings.figures) add_name(figure.title);
}

Results join_results(std::vector<SavedResults> parts) {
  std::set<std::string> experiments;
  for (const SavedResults& part : parts) {
    if (part.results.findings) experiments.insert(part.results.findings->name);
  }
  Results all;
  std::map<std::string, std::pair<std::size_t, const std::string*>> known;  // the row and its file
  for (SavedResults& part : parts) {
    const std::string& file = part.file;
    Results results = std::move(part.results);
    if (results.findings && experiments.size() > 1) name_sections(*results.findings);
    if (results.findings) add_findings(all.findings, *results.findings);
    all.append({.workloads = std::move(results.workloads)});
    std::size_t repeats = 0;
    for (Row& row : results.rows) {
      const auto [entry, is_new] =
          known.emplace(simulation_of(row), std::pair(all.rows.size(), &file));
      if (is_new) {
        all.rows.push_back(std::move(row));
      } else if (same_columns(row, all.rows[entry->second.first])) {
        ++repeats;
      } else {
        throw Error("{} and {} disagree about {} on {} at {}", *entry->second.second, file,
                    row.policy, row.trace, row.memory);
      }
    }
    if (repeats > 0) note(fmt::format("{}: {} left out", file, counted(repeats, "doubled row")));
  }
  return all;
}

}  // namespace

Results merge_result_files(std::span<const std::string> paths, std::vector<std::string> command) {
  std::vector<SavedResults> shards;
  std::vector<SavedResults> wholes;
  for (const std::string& path : paths) {
    Results results = load_results(path);
    auto& kind = results.shard ? shards : wholes;
    kind.push_back({path, std::move(results)});
  }
  if (!shards.empty())
    wholes.insert(wholes.begin(), {"the shards", merge_shards(std::move(shards))});
  if (wholes.size() == 1) return std::move(wholes.front().results);
  Results all = join_results(std::move(wholes));
  all.command = std::move(command);
  return all;
}

}  // namespace pagegrind
