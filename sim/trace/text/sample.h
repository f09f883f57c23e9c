// The first lines of a text trace, and how well a format fits them.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "sim/io/byte_source.h"
#include "sim/io/error.h"
#include "sim/trace/text/format.h"

namespace pagegrind {

inline constexpr std::size_t kMaxTitleLines = 20;

struct SampleLine {
  std::uint64_t number;
  std::string text;  // with a line feed, which stops a scanner

  std::string_view bare() const { return std::string_view(text).substr(0, text.size() - 1); }
};

struct TextSample {
  std::vector<SampleLine> lines;      // without filler
  std::optional<SampleLine> comment;  // the last before them, without its #: perhaps a header
  std::vector<SampleLine> commented;  // the first comments, without their #: perhaps records
  bool is_whole = false;              // the file has no further line
};

// Only peeks, and finds the same lines however the bytes arrive.
// Throws an Error if there is neither a line nor a comment.
TextSample take_sample(ByteSource& text);

Error no_records(const std::string& name, const TextSample& sample);

struct Fit {
  std::vector<std::string_view> rows;  // the lines that are records
  std::vector<Access> accesses;        // theirs, or the first of very many
  std::size_t records = 0;
  std::size_t asides = 0;
  std::size_t first_record = 0;  // an index into the lines; their count if there is none
  std::size_t doubts = 0;        // records that the format's own writers would not have written
  std::size_t plainly_hex = 0;   // records whose address has 0x, a letter or a leading zero
  std::size_t prefixed = 0;      // those of them with 0x
  std::size_t coded_operations = 0;

  std::size_t explained() const { return records + asides; }
  std::vector<Address> addresses() const;
};

Fit fit_of(const TextFormat& format, std::span<const SampleLine> lines);

}  // namespace pagegrind
