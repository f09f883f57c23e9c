#include "sim/trace/text/operations.h"

#include <fnmatch.h>

#include <algorithm>

#include "sim/base/text.h"

namespace pagegrind {
namespace {

// By Meaning.
constexpr std::array<std::string_view, 5> kUsualOperations{
    "r rd read readd l ld load get gets p_mem_rd", "w wr write s st store set put p_mem_wr",
    "i fetch ifetch readi p_fetch", "m modify", "delete trim discard flush"};

Meaning opposite_of(Meaning meaning) {
  return meaning == Meaning::kRead ? Meaning::kWrite : Meaning::kRead;
}

bool names_meaning(const OperationCodes& codes, Meaning meaning) {
  return std::ranges::count(codes.words, meaning, &OperationWord::meaning) > 0;
}

}  // namespace

bool OperationCodes::replace_usual() const {
  return read_bits != 0 || write_bits != 0 || names_meaning(*this, Meaning::kRead) ||
         names_meaning(*this, Meaning::kWrite);
}

OperationTable::OperationTable(const OperationCodes& codes, bool flags_reads)
    : bits_(codes.read_bits | codes.write_bits),
      usual_codes_(!codes.replace_usual()),
      if_set_((usual_codes_ ? flags_reads : codes.read_bits != 0) ? Meaning::kRead
                                                                  : Meaning::kWrite) {
  for (const auto& [text, meaning] : codes.words) add(text, meaning);
  if (!usual_codes_) {
    // Where only one of the two is named, every other value is the other.
    const bool names_reads = names_meaning(codes, Meaning::kRead);
    if (names_reads != names_meaning(codes, Meaning::kWrite)) {
      otherwise_ = names_reads ? Meaning::kWrite : Meaning::kRead;
    }
    return;
  }
  for (std::size_t meaning = 0; meaning < kUsualOperations.size(); ++meaning) {
    for (const std::string_view word : split(kUsualOperations[meaning], ' ')) {
      add(word, static_cast<Meaning>(meaning));
    }
  }
  add("true", if_set_);
  add("false", opposite_of(if_set_));
}

void OperationTable::add(std::string_view text, Meaning meaning) {
  (mentions(text, "*") ? patterns_ : words_[bucket_of(text)])
      .push_back({std::string(text), meaning});
}

Meaning OperationTable::meaning_of_other(std::string_view cell) const {
  for (const auto& [pattern, meaning] : patterns_) {
    if (::fnmatch(pattern.c_str(), lower_case(cell).c_str(), 0) == 0) return meaning;
  }
  if (bits_ == 0 && !usual_codes_) return otherwise_;
  const auto code = parse_hex(cell);
  if (!code) return Meaning::kUnknown;
  if (bits_ != 0) return (*code & bits_) != 0 ? if_set_ : opposite_of(if_set_);
  // A flag, Dinero's label, or a SCSI command as in libCacheSim's CloudPhysics sample.
  if (*code <= 1) return *code == 1 ? if_set_ : opposite_of(if_set_);
  if (*code == 2) return Meaning::kFetch;
  if (*code == 0x2a || *code == 0x8a) return Meaning::kWrite;
  return *code == 3 || *code == 0x28 || *code == 0x88 ? Meaning::kRead : Meaning::kUnknown;
}

bool is_operation_code(std::string_view cell) {
  return cell.empty() || character::digit_value(cell[0]) < 10 ||
         character::same_letters(cell, "true") || character::same_letters(cell, "false");
}

bool is_usual_operation(std::string_view cell) {
  static const OperationTable kUsual({});
  return !is_operation_code(cell) && kUsual.meaning_of(cell) != Meaning::kUnknown;
}

}  // namespace pagegrind
