// An experiment's [traces]: files, generated ones and mixes, each as a way to open it.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "sim/experiment/document.h"
#include "sim/settings/settings.h"
#include "sim/trace/trace.h"

namespace pagegrind {

// From a file's name in the experiment to where it was found.
using TracePaths = std::map<std::string, std::string>;

struct TraceRecipe {
  std::string entry;  // its key in [traces]
  std::string name;   // with the swept keys
  std::string place;
  std::string definition;       // all its keys, to tell whether it has changed
  std::set<std::string> files;  // those of a mix's parts too
  bool follows_seed = false;    // each seed gives other references
  std::size_t readers = 1;      // with those of a mix's parts
  // The paths must outlive the reader.
  std::function<std::unique_ptr<TraceReader>(const TracePaths&, const Settings&)> open;
};

using TraceRecipes = std::vector<std::shared_ptr<const TraceRecipe>>;

// It opens no file.
TraceRecipes read_traces(const Node& table);

// Those that a word names: one trace, or all that an entry sweeps. Throws if there are none.
TraceRecipes traces_named(const Node& word, const TraceRecipes& traces);

}  // namespace pagegrind
