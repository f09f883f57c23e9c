// Weighs each named format on a sample: which lines it parses, and what their numbers then look
// like.
#pragma once

#include <span>
#include <vector>

#include "sim/trace/input_options.h"
#include "sim/trace/text/sample.h"

namespace pagegrind {

struct Candidate {
  TextFormat format;
  Fit fit;
  Verdict verdict = Verdict::kRuledOut;
};

// The formats that are not ruled out, the best first.
std::vector<Candidate> weigh_formats(std::span<const SampleLine> lines, unsigned radix);
// The best of those that the name admits, however badly it fits. There must be one.
TextFormat named_format(std::span<const SampleLine> lines, std::string_view name, unsigned radix);

// What a simulation would see of a reading, at 4 KiB pages.
struct ReadingCounts {
  std::vector<std::uint64_t> references;  // each request's page, its length and whether it writes
  std::uint64_t writes = 0;
  Pages pages;

  bool operator==(const ReadingCounts&) const = default;
};

ReadingCounts counts_of(const TextFormat& format, const Fit& fit);

}  // namespace pagegrind
