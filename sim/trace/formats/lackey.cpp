// Valgrind's Lackey with --trace-mem=yes.
#include "sim/trace/formats/formats.h"

namespace pagegrind {

namespace {

Operation lackey_operation(Line& line) {
  using enum Operation;
  return line.keyword({{"i", kFetch}, {"l", kRead}, {"s", kWrite}, {"m", kModify}});
}

void parse_lackey(Line& line) {
  if (character::lower(line.peek()) == 's' &&
      character::lower(line.position()[1]) == 'b') {  // from --trace-superblocks=yes
    line.require(line.text().size() == 2);
    line.hex();
    return;
  }
  const bool lower_case = line.peek() >= 'a';
  const Operation kind = lackey_operation(line);
  const bool in_cells = line.after_punctuation();
  const bool prefixed = line.at_0x();
  const Address address = line.address();
  // "l 0x10 1" is ls-addr, whose third field is no size.
  line.require(line.after_punctuation() || !lower_case || !prefixed);
  line.doubt_if((lower_case || prefixed) && (in_cells || !line.after_punctuation()));
  line.count_instructions(kind == Operation::kFetch ? 1 : 0);
  line.emit(kind, address, Bytes{line.decimal()});
  line.skip_remark();
}

// Output with no newline runs into the next record, which must be spelt just as Lackey does it.
std::size_t output_before_lackey(std::string_view line) {
  constexpr std::size_t kMarkSize = 3;
  constexpr std::size_t kLeastDigits = 8;
  const std::size_t comma = line.find_last_not_of("0123456789");
  if (comma == std::string_view::npos || line[comma] != ',' || line.ends_with(',')) return 0;
  const std::size_t address = line.substr(0, comma).find_last_not_of("0123456789abcdef") + 1;
  if (address < kMarkSize || comma - address < kLeastDigits) return 0;
  const std::string_view mark = line.substr(address - kMarkSize, kMarkSize);
  return mark == "I  " || mark == " L " || mark == " S " || mark == " M " ? address - kMarkSize : 0;
}

// I and M are also Dinero's, and Lackey itself writes no 0x.
Verdict judge_lackey(const TableLooks& column) {
  const bool has_data = column[1].words.contains("l") || column[1].words.contains("s");
  return has_data && !column[2].is_prefixed() ? Verdict::kCertain : Verdict::kLikely;
}

}  // namespace

TextFormat lackey_format() {
  return {.name = "lackey",
          .expected = "I, L, S or M, a hex address, a comma and a size",
          .scan = scanner([](Line& line) { parse_lackey(line); }),
          .judge = judge_lackey,
          .output_before_record = output_before_lackey};
}

}  // namespace pagegrind
