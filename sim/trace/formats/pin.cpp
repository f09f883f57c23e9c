// Pin's pinatrace examples. One of the two adds the size and the value.
#include "sim/trace/formats/formats.h"

namespace pagegrind {
namespace {

constexpr Address kLowestMappedAddress = 0x10000;  // as Linux and Windows have it

bool has_colon(Fields fields) { return fields.text().ends_with(':'); }

// The C library prints a null pointer as "(nil)".
Address pin_address(Line& line) {
  if (line.peek() != '(') return line.address();
  line.require(character::same_letters(line.text(), "(nil)"));
  return 0;
}

// Without the colon, the first number may be a process or the address itself.
Verdict judge_pin(const TableLooks& column) {
  const auto ends_in_colon = [](const auto& entry) { return entry.first.ends_with(':'); };
  if (std::ranges::all_of(column[1].words, ends_in_colon)) return Verdict::kCertain;
  const bool has_processes = column[1].is_label() && column[1].is_decimal();
  const bool has_sizes = column[4].looks_like_sizes() && column[4].most <= 64;
  return likely_if(column[3].is_hex() && !has_processes && (column[4].cells == 0 || has_sizes));
}

}  // namespace

TextFormat pin_format() {
  return {.name = "pin",
          .expected = "an instruction's address and a colon, R or W, and a hex address",
          .scan = scanner([](Line& line) {
            const bool unmarked = line.on_trial() && !has_colon(line);
            line.hex(':');
            const auto kind = line.r_or_w();
            const Address address = pin_address(line);
            // In "0x7ffc7908 R 8" the address comes first, and a size last.
            line.require(!unmarked || address >= kLowestMappedAddress);
            const bool has_size = line.at_digit();
            line.emit(kind, address, Bytes{has_size ? line.decimal() : 1});
            if (has_size && (line.at_digit() || line.peek() == '(')) line.text();  // the value
          }),
          .judge = judge_pin,
          .closing_line = "#eof"};
}

}  // namespace pagegrind
