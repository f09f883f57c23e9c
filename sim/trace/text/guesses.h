// The ways in which a table might be read, going only by what its columns look like. None is ever
// taken unasked. They are offered to the user, and they keep a doubtful format from being taken.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "sim/trace/text/sample.h"

namespace pagegrind {

struct Guess {
  std::string meaning;  // in words
  std::string columns;  // as --columns takes them
  unsigned radix = 0;   // 0 if it goes without saying
  int weight = 0;       // the evidence for it, less that against it

  bool is_plausible() const { return weight >= 0; }
};

struct Guesses {
  std::vector<Guess> list;       // the weightiest first
  std::size_t header_lines = 0;  // at the top, unlike the rest
};

Guesses guess_readings(std::span<const SampleLine> lines, bool is_whole_file);

// The lines with blanks for their colons, if colons hide their cells, as in "R:4:1f40".
std::optional<std::vector<SampleLine>> parted_at_colons(std::span<const SampleLine> lines);

}  // namespace pagegrind
