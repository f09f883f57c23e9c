// What DynamoRIO's view tool prints: "3 1: 5150 read 8 byte(s) @ 0x7f3c5500c000 by PC ...".
// Older versions have one counter, or none.
#include "sim/trace/formats/formats.h"

namespace pagegrind {
namespace {

void parse_drmemtrace_view(Line& line) {
  constexpr int kMostFields = 5;  // two counters, a thread, the kind and the size
  std::string_view kind;
  Fields ahead = line;
  for (int field = 0; field < kMostFields && ahead.good(); ++field) {
    const std::string_view text = ahead.text();
    if (character::lower(ahead.peek()) == 'b') break;
    kind = text;
    line.skip_to(ahead.position());
  }
  const Bytes size{line.decimal()};
  line.require(character::same_letters(line.text(), "byte(s)") && line.text() == "@");
  const Address address = line.address();
  line.skip_rest();
  if (character::same_letters(kind, "ifetch")) {
    line.count_instructions(1);
    line.emit(Operation::kFetch, address, size);
  } else if (character::same_letters(kind, "read")) {
    line.emit(Operation::kRead, address, size);
  } else if (character::same_letters(kind, "write")) {
    line.emit(Operation::kWrite, address, size);
  } else {
    line.leave_out();  // a prefetch or a flush
  }
}

// Markers, rules, the tool's opening and closing words, and the rest of a long instruction.
bool is_drmemtrace_aside(std::string_view line) {
  constexpr std::size_t kLeastIndent = 24;
  const std::size_t start = line.find_first_not_of(" \t");
  if (mentions(line, "byte(s)") || start == std::string_view::npos) return false;
  return start >= kLeastIndent || line.starts_with("-----") || mentions(line, "<") ||
         mentions(line, "output format") || mentions(line, "tool results") ||
         mentions(line, "total ");
}

}  // namespace

TextFormat drmemtrace_view_format() {
  return {.name = "drmemtrace-view",
          .expected = "a thread, ifetch, read or write, a size, 'byte(s) @' and a hex address",
          .scan = scanner([](Line& line) { parse_drmemtrace_view(line); }),
          .judge = always_certain,
          .is_aside = is_drmemtrace_aside};
}

}  // namespace pagegrind
