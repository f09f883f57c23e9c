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

// Data is aligned and lies as high as code. Where the third column is neither, it is the code's.
bool has_code_last(const ColumnLooks& first, const ColumnLooks& third) {
  return first.is_hex() &&
         (third.most < first.most / 256 ||
          (first.multiples_of(4) && !third.multiples_of(4) && third.distinct() < first.distinct()));
}

// The first number may be a process, or without the colon the address itself.
Verdict judge_pin(const TableLooks& column) {
  constexpr std::size_t kLongestProcess = 8;  // with its colon
  const auto ends_in_colon = [](const auto& entry) { return entry.first.ends_with(':'); };
  const auto is_decimal = [](const auto& entry) {
    return entry.first.find_first_not_of("0123456789:") == std::string::npos;
  };
  const ColumnLooks& first = column[1];
  if (first.may_be_owners() && first.longest <= kLongestProcess &&
      std::ranges::all_of(first.words, is_decimal)) {
    return Verdict::kDoubtful;
  }
  if (std::ranges::all_of(first.words, ends_in_colon)) return Verdict::kCertain;
  const bool has_sizes = column[4].looks_like_sizes() && column[4].most <= 64;
  return likely_if(column[3].is_hex() && !has_code_last(first, column[3]) &&
                   (column[4].cells == 0 || has_sizes));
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
