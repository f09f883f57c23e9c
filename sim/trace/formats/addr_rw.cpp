// Bare addresses, as operating-systems courses and Ramulator have them.
#include "sim/trace/formats/formats.h"

namespace pagegrind {

TextFormat addr_rw_format() {
  return {.name = "addr-rw",
          .expected = "a hex address and R or W",
          .scan = scanner([](Line& line) {
            const bool prefixed = line.at_0x();
            const Address address = line.address();
            // Ramulator takes a line without a letter as a read.
            const bool has_word = character::is(line.peek(), character::kLetter);
            line.require(has_word || (prefixed && !line.may_be_cut_short()));
            line.emit(has_word ? line.r_or_w() : Operation::kRead, address);
          }),
          .radix_varies = true,
          .judge =
              [](const TableLooks& column) {
                return column[2].cells > 0 ? Verdict::kLikely : Verdict::kRuledOut;
              },
          .family = "ramulator"};
}

TextFormat addr_format() {
  return {.name = "addr",
          .expected = "a hex address",
          .scan = scanner([](Line& line) { line.emit(Operation::kRead, line.address()); }),
          // One damaged line must not turn a file of decimal numbers into hex.
          .judge =
              [](const TableLooks& column) {
                std::size_t plain = 0;
                for (const auto& [word, count] : column[1].words) {
                  plain += is_plainly_hex(word.c_str()) ? count : 0;
                }
                return plain * 3 >= column.rows() ? Verdict::kLikely : Verdict::kRuledOut;
              },
          .convention =
              "bare hex numbers are read as addresses; for page numbers give --format lirs "
              "--radix 16"};
}

}  // namespace pagegrind
