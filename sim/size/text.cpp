#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "sim/io/console.h"
#include "sim/report/figures.h"
#include "sim/report/text_grid.h"
#include "sim/size/formats.h"
#include "sim/size/sentences.h"

namespace pagegrind {
namespace {

// On a logarithmic scale, from nothing at 0.1% to its full length where the program thrashes.
std::string slowdown_bar(const Trial& trial) {
  constexpr double kLongest = 28;
  constexpr double kLeast = 0.001;
  if (trial.ending == Ending::kKilled) return "";
  const double slowdown = std::clamp(trial.slowdown, kLeast, kThrashingSlowdown);
  const double part = std::log(slowdown / kLeast) / std::log(kThrashingSlowdown / kLeast);
  std::string bar(static_cast<std::size_t>(std::lround(part * kLongest)), '#');
  return bar;
}

std::string curve_text(const Sizing& sizing) {
  TextGrid grid("rrrl");
  grid.add({"limit", "major faults", "slowdown"});
  for (const Trial& trial : sizing.curve) {
    const bool finished = trial.ending == Ending::kFinished;
    grid.add({readable_bytes(sizing.bytes(trial.limit)),
              finished ? grouped(trial.counters.major_faults) : "", slowdown_text(trial),
              slowdown_bar(trial) + (trial.limit == sizing.enough.limit ? " <- enough" : "")});
    // Lower limits would only say the same again.
    const auto ends_later = [&](const Trial& other) {
      return other.limit < trial.limit && other.ending == Ending::kFinished;
    };
    if (!finished && std::ranges::none_of(sizing.curve, ends_later)) break;
  }
  return grid.text();
}

}  // namespace

std::string sizing_text(const Sizing& sizing) {
  const SizeSentences sentences = size_sentences(sizing);
  std::string text = printable(sizing.workload.trace) + "\n";
  for (const std::string& warning : sentences.warnings) text += wrapped("Warning: ", warning);
  for (const std::string& answer : sentences.answers) text += wrapped("", answer);
  text += "\n" + curve_text(sizing) + "\n";
  text += wrapped("", sentences.assumptions + " " + sentences.trust) + "\n";
  text += wrapped("", sentences.suggestion);
  for (const auto& [where, what] : sentences.to_paste) {
    text += fmt::format("  {:12}{}\n", where, what);
  }
  return text;
}

}  // namespace pagegrind
