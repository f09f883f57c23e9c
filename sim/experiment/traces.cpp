#include "sim/experiment/traces.h"

#include <algorithm>

#include "sim/base/text.h"
#include "sim/experiment/grid.h"
#include "sim/io/console.h"
#include "sim/trace/generator.h"
#include "sim/trace/input_flags.h"
#include "sim/trace/mix.h"
#include "sim/trace/open.h"

namespace pagegrind {
namespace {

// Mixes of mixes multiply.
constexpr std::size_t kMaxMixReaders = 1000;

void read_file_trace(const Node& keys, TraceRecipe& trace) {
  const InputFlags flags{.format = keys.word_at("format"),
                         .columns = keys.word_at("columns"),
                         .radix = keys.word_at("radix"),
                         .filter = keys.flag_at("filter"),
                         .i1 = keys.word_at("I1"),
                         .d1 = keys.word_at("D1"),
                         .ll = keys.word_at("LL"),
                         .skip_bad_lines = keys.flag_at("skip-bad-lines"),
                         .allow_incomplete = keys.flag_at("allow-incomplete")};
  const InputOptions options = blaming(keys, [&] { return flags.parse(); });
  const std::string file = keys.require("file").word();
  trace.files = {file};
  trace.open = [file, options](const TracePaths& paths, const Settings& /*settings*/) {
    return open_trace(paths.at(file), options);
  };
}

void read_generated_trace(const Node& keys, TraceRecipe& trace) {
  GeneratorOptions options;
  if (const Node* references = keys.find("references")) options.references = references->count();
  if (const Node* pages = keys.find("pages")) options.pages = Pages{pages->count()};
  if (const Node* ratio = keys.find("write-ratio")) options.write_ratio = ratio->real();
  if (const Node* locality = keys.find("locality")) {
    options.locality = blaming(*locality, [&] { return parse_locality(locality->text); });
  }
  const Node* seed = keys.find("seed");
  if (seed != nullptr) options.seed = seed->count();
  blaming(keys, [&] { generate_trace(options); });
  trace.follows_seed = seed == nullptr;
  trace.open = [options, own_seed = seed != nullptr](const TracePaths& /*paths*/,
                                                     const Settings& settings) {
    GeneratorOptions of_job = options;
    of_job.page_size = settings.page_size;
    if (!own_seed) of_job.seed = settings.seed;
    return generate_trace(of_job);
  };
}

struct RecipePart {
  std::shared_ptr<const TraceRecipe> trace;
  MixPart schedule;
};

RecipePart read_mix_part(const Node& node, const TraceRecipes& earlier) {
  const bool scheduled = node.kind == Node::Kind::kTable;
  if (scheduled) node.allow_only({"trace", "start", "end", "loop"});
  const Node& name = scheduled ? node.require("trace") : node;
  const TraceRecipes named = traces_named(name, earlier);
  if (named.size() > 1) {
    throw name.error("mix: '{}' is swept; name one trace, such as '{}'", name.text, named[0]->name);
  }
  MixPart schedule{.name = named[0]->name};
  if (scheduled) {
    if (const Node* start = node.find("start")) schedule.start = start->count();
    if (const Node* end = node.find("end")) schedule.end = end->count();
    schedule.loop = node.flag_at("loop");
  }
  blaming(node, [&] { require_schedulable({.parts = {schedule}}); });
  return {named[0], schedule};
}

void read_mixed_trace(const Node& list, const Node& keys, const TraceRecipes& earlier,
                      TraceRecipe& trace) {
  std::vector<RecipePart> parts;
  for (const Node& element : list.elements()) {
    const auto& [part, schedule] = parts.emplace_back(read_mix_part(element, earlier));
    trace.readers += part->readers;
    if (trace.readers > kMaxMixReaders) {
      throw list.error("mix: it has over {} parts in all", grouped(kMaxMixReaders));
    }
    trace.definition += fmt::format("({} {} {} {} {})", part->name, part->definition,
                                    schedule.start, schedule.end.value_or(0), schedule.loop);
    trace.files.insert(part->files.begin(), part->files.end());
    trace.follows_seed |= part->follows_seed;
  }
  const Node* given = keys.find("slice");
  const std::uint64_t slice = given != nullptr ? given->count() : MixOptions{}.slice;
  blaming(keys, [&] { require_schedulable({.parts = {parts[0].schedule}, .slice = slice}); });
  trace.open = [parts, slice](const TracePaths& paths, const Settings& settings) {
    MixOptions options{.slice = slice};
    for (const RecipePart& part : parts) {
      options.parts.emplace_back(part.schedule).open = [recipe = part.trace, &paths, settings] {
        return recipe->open(paths, settings);
      };
    }
    return mix_traces(std::move(options));
  };
}

// A word alone is the table { file = WORD }.
Node trace_table(const Node& entry) {
  if (entry.kind == Node::Kind::kTable) return entry;
  Node table{.kind = Node::Kind::kTable, .place = entry.place, .key = entry.key};
  table.children.emplace_back(entry).key = "file";
  return table;
}

void check_trace_keys(const Node& entry) {
  const Keys of_file{"file", "format", "columns", "radix",          "filter",
                     "I1",   "D1",     "LL",      "skip-bad-lines", "allow-incomplete"};
  const Keys of_generated{"references", "pages", "locality", "write-ratio", "seed"};
  const Keys of_mix{"mix", "slice"};
  entry.allow_only(of_file + of_generated + of_mix);
  const bool is_mix = entry.find("mix") != nullptr;
  const bool is_file = entry.find("file") != nullptr;
  const Keys& own = is_mix ? of_mix : is_file ? of_file : of_generated;
  for (const Node& member : entry.children) {
    if (std::ranges::count(own, member.key) == 0) {
      throw member.error("{}: '{}' does not apply to {}", entry.key, member.key,
                         is_mix    ? "a mix"
                         : is_file ? "a file"
                                   : "a generated trace, which is one without 'file' or 'mix'");
    }
    if (member.key == "seed" && is_swept(member)) {
      throw member.error("seed: sweep it at the top of the file or in a run, not in a trace");
    }
  }
}

void add_traces(const Node& entry, TraceRecipes& traces) {
  check_trace_keys(entry);
  std::vector<Axis> axes;
  for (const Node& member : entry.children) {
    if (member.key != "mix") axes.push_back(swept(member));
  }
  if (count_combinations(axes) + static_cast<double>(traces.size()) > kMaxJobs) {
    throw entry.error("{}: that makes over {} traces, the limit on jobs", entry.key,
                      grouped(kMaxJobs));
  }
  TraceRecipes added;
  for_each_combination(axes, entry, [&](const Node& keys) {
    TraceRecipe trace{.entry = entry.key, .name = entry.key, .place = entry.place};
    for (const Node& key : keys.children) {
      const std::string assignment = fmt::format(":{}={}", key.key, key.text);
      trace.definition += assignment;
      if (is_swept(entry.require(key.key))) trace.name += assignment;
    }
    if (const Node* mix = entry.find("mix")) {
      read_mixed_trace(*mix, keys, traces, trace);
    } else if (keys.find("file") != nullptr) {
      read_file_trace(keys, trace);
    } else {
      read_generated_trace(keys, trace);
    }
    added.push_back(std::make_shared<const TraceRecipe>(std::move(trace)));
  });
  traces.insert(traces.end(), added.begin(), added.end());
}

}  // namespace

TraceRecipes read_traces(const Node& table) {
  TraceRecipes traces;
  for (const Node& entry : table.members()) {
    if (entry.key.empty()) throw entry.error("a trace needs a name");
    add_traces(trace_table(entry), traces);
  }
  if (traces.empty()) throw table.error("[traces] is empty");
  std::set<std::string_view> names;
  for (const auto& trace : traces) {
    if (!names.insert(trace->name).second) {
      throw Error("{}: there are two traces named '{}'", trace->place, trace->name);
    }
  }
  return traces;
}

TraceRecipes traces_named(const Node& word, const TraceRecipes& traces) {
  TraceRecipes named;
  for (const auto& trace : traces) {
    // "hot" also selects its variants, such as "hot:locality=90/10".
    if (trace->name == word.word() || trace->name.starts_with(word.text + ":")) {
      named.push_back(trace);
    }
  }
  if (!named.empty()) return named;
  Keys entries;
  for (const auto& trace : traces) entries.emplace_back(trace->entry);
  throw word.error("{}: [traces] has no '{}'{}{}", word.key, word.word(),
                   word.key == "mix" ? " before this line" : "", did_you_mean(word.text, entries));
}

}  // namespace pagegrind
