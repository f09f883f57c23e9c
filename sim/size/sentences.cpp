#include "sim/size/sentences.h"

#include <fmt/format.h>

#include "sim/base/text.h"
#include "sim/report/description.h"
#include "sim/report/figures.h"
#include "sim/size/kinds.h"
#include "sim/size/trust.h"

namespace pagegrind {
namespace {

std::string percent_text(double share, int decimals) {
  return decimal_text(100 * share, decimals) + "%";
}

std::string size_text(const Sizing& sizing, Pages pages) {
  return readable_bytes(sizing.bytes(pages));
}

bool saw_the_kernel(const Sizing& sizing) {
  return sizing.workload.header.detail >= Detail::kKernel;
}

std::vector<std::string> coverage_warnings(const TraceSummary& summary) {
  std::vector<std::string> warnings;
  if (summary.program && summary.program->failed()) {
    warnings.push_back(fmt::format("The program {} ({}), so the answer covers only what ran.",
                                   summary.program->signal == 0 ? "failed" : "was killed",
                                   program_run_text(*summary.program)));
  }
  if (!summary.complete) {
    warnings.emplace_back("The trace was cut short, so the answer covers only what it holds.");
  }
  return warnings;
}

std::string peak_sentence(const Sizing& sizing) {
  std::vector<std::string> parts;
  for (const MemoryKind& kind : kMemoryKinds) {
    const Pages pages = sizing.usage.at_peak.*kind.pages;
    if (pages == Pages{}) continue;
    parts.push_back(fmt::format("{} of {}", size_text(sizing, pages), kind.words));
  }
  std::string text = fmt::format("With no limit, the program takes {} at its peak",
                                 readable_bytes(sizing.peak_bytes()));
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const char* const between = i + 1 == parts.size() ? " and " : ", ";
    text.append(i == 0 ? ": " : between).append(parts[i]);
  }
  if (saw_the_kernel(sizing)) return text + ".";
  return text + ". The trace has no kernel events, so this answer is for anonymous memory alone.";
}

std::string enough_sentence(const Sizing& sizing) {
  return fmt::format("{} is enough {} swap: from that limit upward, paging slows it by at most {}.",
                     readable_bytes(sizing.enough_bytes()),
                     sizing.settings.model.has_swap ? "with" : "without",
                     percent_text(sizing.slowdown, 6));
}

std::string without_swap_sentence(const Sizing& sizing) {
  const std::string least =
      fmt::format("With no swap, as in most containers, it needs {} to finish",
                  size_text(sizing, sizing.least_without_swap));
  if (!sizing.settings.model.has_swap || sizing.enough_without_swap == sizing.least_without_swap) {
    return least + ".";
  }
  return fmt::format("{}, and {} to stay within {}.", least,
                     size_text(sizing, sizing.enough_without_swap),
                     percent_text(sizing.slowdown, 6));
}

std::string assumptions_sentence(const Sizing& sizing) {
  const Settings& settings = sizing.settings;
  const std::string start = fmt::format("The slowdown assumes the device {} and a run of {}",
                                        settings.device.name, readable_time(sizing.run_time_ns));
  if (sizing.run_time_source == RunTimeSource::kGiven) return start + ", as you gave it.";
  const bool by_instructions = sizing.run_time_source == RunTimeSource::kInstructions;
  return fmt::format(
      "{}, at {} ns for each {}. If you know the real time, give it with --run-time.", start,
      by_instructions ? kAssumedInstructionNs : settings.device.dram.read_ns,
      by_instructions ? "instruction" : "reference");
}

std::string trust_sentence(const Sizing& sizing) {
  if (!saw_the_kernel(sizing)) {
    return "Take these figures as rough: only traces with kernel events were checked against a "
           "real kernel, and pagegrind record makes such a trace.";
  }
  // A recording leaves out the repeated touches of at least 128 recent pages.
  constexpr Bytes kLeastSeenWell{1U << 20};
  if (sizing.enough_bytes() < kLeastSeenWell) {
    return "Take these figures as rough: a recording shows too few of the faults in less than 1 "
           "MiB.";
  }
  return fmt::format(
      "In tests of twelve programs against Linux 6.12{}, the peak was right to within {}%, and for "
      "all but one the least limit to within {}% or 1 MiB. At the limit that is enough, the major "
      "faults were right to within a factor of {}, so the slowdown may be off by as much.",
      sizing.policy == kDefaultSizePolicy ? "" : " with the default policy", kPeakErrorPercent,
      kLeastErrorPercent, kMajorFaultsErrorFactor);
}

}  // namespace

SizeSentences size_sentences(const Sizing& sizing) {
  const std::uint64_t mebibytes = sizing.suggested_limit().count >> 20;
  return {
      .warnings = coverage_warnings(sizing.workload.summary),
      .answers = {peak_sentence(sizing), enough_sentence(sizing), without_swap_sentence(sizing)},
      .assumptions = assumptions_sentence(sizing),
      .trust = trust_sentence(sizing),
      .suggestion =
          fmt::format("A limit of {} MiB leaves a margin, with swap or without:", mebibytes),
      .to_paste = {
          {"Docker", fmt::format("docker run --memory {}m", mebibytes)},
          {"systemd", fmt::format("MemoryMax={}M", mebibytes)},
          {"Kubernetes", fmt::format("resources: {{limits: {{memory: {}Mi}}}}", mebibytes)}}};
}

std::string slowdown_text(const Trial& trial) {
  if (trial.ending == Ending::kKilled) return "killed";
  if (trial.ending == Ending::kThrashed) return "over " + percent_text(kThrashingSlowdown, 0);
  return percent_text(trial.slowdown, trial.slowdown < 0.1 ? 1 : 0);
}

}  // namespace pagegrind
